import { isRecord } from '../base/arrays.js';
import type { MatrixInput } from './input.js';

/** Rows with their targets. */
export interface Dataset<X = MatrixInput, Y = ArrayLike<unknown>> {
  /** The rows. */
  readonly x: X;
  /** One target for each row. */
  readonly y: Y;
  /** One weight for each row. It is split with them, and cross-validation fits and scores by it. */
  readonly sampleWeight?: ArrayLike<number>;
}

export function isDataset(value: unknown): value is Dataset<unknown, unknown> {
  return isRecord(value) && 'x' in value;
}
