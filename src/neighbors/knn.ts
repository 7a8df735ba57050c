import type { OptionDeclarations } from '../base/option.js';
import { now } from '../base/steps.js';
import type { MatrixInput, RowInput } from '../data/input.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { Predictor } from '../estimator/interfaces.js';
import type { StateShape } from '../estimator/state-shape.js';
import { checkListable, listNeighbors } from './neighbor-lists.js';
import type { KeptRows, Neighbor } from './neighbor-lists.js';
import {
  countNeighbors,
  KNN_OPTIONS,
  learnRows,
  nearestTo,
  NeighborsModel,
} from './neighbors-model.js';
import type { KNNOptions } from './neighbors-model.js';
import { keptShape } from './training-rows.js';

/**
 * The exact nearest training rows of each query. A row whose weight is 0 is never found.
 *
 * **Objective.** For a query q, the `k` rows x with the least `distanceMetric`(q, x), nearest first, and the
 * lower index first in a tie. Every index gives what a plain scan would, bit for bit.
 *
 * **Cost.** A fit keeps a copy of the rows and indexes it. A tree takes time for rows × columns × log rows
 * and a second copy; the index of a scan, for rows × columns. A query takes about k + log rows in a tree of
 * few columns, and otherwise up to rows × columns. Wide sparse rows pay for their stored values.
 *
 * @example
 * ```ts
 * const model = new KNN({ k: 1 }).fit([[0], [10]]);
 * const [nearest] = model.predictOne([7]);
 * console.log(nearest.index, nearest.distance); // 1 3
 * ```
 */
export class KNN
  extends NeighborsModel<KNNOptions, KeptRows>
  implements Predictor<MatrixInput, Neighbor[], KNNOptions>
{
  static override readonly type: string = 'KNN';

  static override readonly declaredOptions: OptionDeclarations<KNNOptions> = KNN_OPTIONS;

  /** The neighbours of each query, nearest first, and the lower index first in a tie. */
  predict(queries: MatrixInput): Neighbor[][] {
    return this.use('predict', queries, function* (rows, fit, who) {
      const k = countNeighbors(fit);
      checkListable(rows.rows, k, who);
      const found = yield* nearestTo(rows, fit);
      return listNeighbors([{ ...found, counts: new Int32Array(rows.rows).fill(k) }], fit.state);
    });
  }

  /** The neighbours of a single query. */
  predictOne(query: RowInput): Neighbor[] {
    return this.predict([this.readOne('predictOne', query)])[0];
  }

  /** @internal */
  protected refer(kept: KeptRows): Solver<KeptRows> {
    return now(kept);
  }

  /** @internal */
  protected learn(training: Training<KNNOptions, KeptRows>): Solver<KeptRows> {
    return learnRows(training);
  }

  /** @internal */
  protected shapeOf(columns: number, learned: Record<string, unknown>): StateShape<KeptRows> {
    return keptShape(columns, learned);
  }
}
