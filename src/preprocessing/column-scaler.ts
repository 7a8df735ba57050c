import type { MatrixInput } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import type { Matrix } from '../data/matrix.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import type { Fit } from '../estimator/fit.js';
import { TRANSFORM_ONE } from '../estimator/one-row.js';
import { StreamingTransformer } from '../estimator/streaming-transformer.js';
import { invert, scaleColumns, scaleOne } from './scale-columns.js';
import type { Scaling } from './scale-columns.js';

/** A transformer that shifts and stretches each column. Batches teach it what one fit would. */
export abstract class ColumnScaler<Options extends object, State> extends StreamingTransformer<
  Options,
  State
> {
  /** @internal */
  static override readonly checksValues: boolean = true;

  #latest: { fit: Fit<Options, State>; scaling: Scaling } | undefined;

  /** Takes scaled rows back to the units of the training data. */
  inverseTransform(x: MatrixInput): Matrix {
    const restored = this.use('inverseTransform', x, (rows, fit, who) =>
      scaleColumns(rows, invert(this.scalingOf(fit)), who),
    );
    return toMatrix(restored);
  }

  /** @internal */
  [TRANSFORM_ONE](row: unknown): number[] {
    const [fit, values] = [this.requireFit('transform'), this.readOne('transform', row)];
    if (this.#latest?.fit !== fit) this.#latest = { fit, scaling: this.scalingOf(fit) };
    const { scaling } = this.#latest;
    const scaled = new Array<number>(values.length);
    for (let j = 0; j < values.length; j++) scaled[j] = scaleOne(values[j], j, scaling);
    return scaled;
  }

  /** @internal */
  protected abstract scalingOf(fit: Fit<Options, State>): Scaling;

  /** @internal */
  protected transformRows(x: Rows, fit: Fit<Options, State>, who: string): Solver<Rows> {
    return scaleColumns(x, this.scalingOf(fit), who);
  }
}
