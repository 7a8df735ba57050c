import { allocate } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { inSteps, now } from '../base/steps.js';
import { rowStart, withValues } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { largestOf, lengthOf } from '../distance/formulas.js';
import type { Solver } from '../engine/pass.js';
import type { Fit } from '../estimator/fit.js';
import { StreamingTransformer } from '../estimator/streaming-transformer.js';

/** The options of {@link Normalizer}. */
export interface NormalizerOptions {
  /** The Euclidean length (`'l2'`, the default), the sum of magnitudes, or the largest of them. */
  norm: 'l2' | 'l1' | 'max';
}

type Norm = (values: Float64Array, from: number, to: number) => number;

export const NORMS: Readonly<Record<NormalizerOptions['norm'], Norm>> = {
  l2: lengthOf,
  l1(values, from, to) {
    let sum = 0;
    for (let at = from; at < to; at++) sum += Math.abs(values[at]);
    return sum;
  },
  max: largestOf,
};

/**
 * Scales each row to norm 1. Sparse rows stay sparse. There is no inverse, since the norms are not kept.
 *
 * **Objective.** x′ = x / ‖x‖. A row of zeros stays as it is.
 *
 * **Cost.** A fit learns only the width. A transform takes two steps for each stored value.
 *
 * @example
 * ```ts
 * console.log(new Normalizer().fitTransform([[3, 4]]).getRow(0)); // [ 0.6, 0.8 ]
 * ```
 */
export class Normalizer extends StreamingTransformer<NormalizerOptions, null> {
  static override readonly type: string = 'Normalizer';

  static override readonly declaredOptions: OptionDeclarations<NormalizerOptions> = {
    norm: option.oneOf(['l2', 'l1', 'max'], { default: 'l2' }),
  };

  /** Sets {@link NormalizerOptions.norm}. */
  setNorm(norm: NormalizerOptions['norm']): this {
    return this.set('norm', norm);
  }

  /** @internal */
  protected solve(): Solver<null> {
    return now(null);
  }

  /** @internal */
  protected *transformRows(x: Rows, { options }: Fit<NormalizerOptions, null>): Solver<Rows> {
    const values = allocate(Float64Array, x.values.length);
    yield* inSteps(x.rows, values.length / x.rows, (first, end) => {
      const start = rowStart(x, first);
      values.set(x.values.subarray(start, rowStart(x, end)), start);
      for (let row = first; row < end; row++) {
        normalize(values, rowStart(x, row), rowStart(x, row + 1), NORMS[options.norm]);
      }
    });
    return withValues(x, values);
  }
}

/** Scales `values[from..to)` to norm 1, in place. */
export function normalize(values: Float64Array, from: number, to: number, norm: Norm): void {
  const size = norm(values, from, to) || 1;
  // A norm that has overflowed, or is too small to have all its digits, is taken again afterwards.
  const isExtreme = !(size > 1e-290 && size < Infinity);
  const divisor = isExtreme ? largestOf(values, from, to) : size;
  for (let at = from; at < to; at++) values[at] /= divisor;
  if (isExtreme) normalize(values, from, to, norm);
}
