import { isRecord } from '../base/arrays.js';
import type { MatrixInput } from './input.js';
import type { Label } from './labels.js';

/** Rows with their targets. */
export interface Dataset<X = MatrixInput, Y = ArrayLike<Label>> {
  /** The rows. */
  readonly x: X;
  /** One target for each row. */
  readonly y: Y;
  /** One weight for each row. It is split with them, and cross-validation fits and scores by it. */
  readonly sampleWeight?: ArrayLike<number>;
  /** One group for each row. A random split divides no group. */
  readonly groups?: ArrayLike<Label>;
}

export function isDataset(value: unknown): value is Dataset<unknown, unknown> {
  return isRecord(value) && 'x' in value;
}
