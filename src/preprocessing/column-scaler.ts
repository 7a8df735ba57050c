import type { MatrixInput } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import type { Matrix } from '../data/matrix.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import type { Fit } from '../estimator/fit.js';
import { StreamingTransformer } from '../estimator/streaming-transformer.js';
import { invert, scaleColumns } from './scale-columns.js';
import type { Scaling } from './scale-columns.js';

/** A transformer that shifts and stretches each column. Batches teach it what one fit would. */
export abstract class ColumnScaler<Options extends object, State> extends StreamingTransformer<
  Options,
  State
> {
  /** @internal */
  static override readonly checksValues: boolean = true;

  /** Takes scaled rows back to the units of the training data. */
  inverseTransform(x: MatrixInput): Matrix {
    const restored = this.use('inverseTransform', x, (rows, fit, who) =>
      scaleColumns(rows, invert(this.scalingOf(fit)), who),
    );
    return toMatrix(restored);
  }

  /** @internal */
  protected abstract scalingOf(fit: Fit<Options, State>): Scaling;

  /** @internal */
  protected transformRows(x: Rows, fit: Fit<Options, State>, who: string): Solver<Rows> {
    return scaleColumns(x, this.scalingOf(fit), who);
  }
}
