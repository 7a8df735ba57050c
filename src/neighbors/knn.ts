import type { OptionDeclarations } from '../base/option.js';
import { now } from '../base/steps.js';
import type { MatrixInput, RowInput } from '../data/input.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { Predictor } from '../estimator/interfaces.js';
import type { StateShape } from '../estimator/state-shape.js';
import { checkListable, listNeighbors } from './neighbor-lists.js';
import type { KeptRows, Neighbor } from './neighbor-lists.js';
import { countNeighbors, KNN_OPTIONS, learnRows, nearestTo } from './neighbors-model.js';
import { NeighborsModel } from './neighbors-model.js';
import type { KNNOptions } from './neighbors-model.js';
import { keptShape } from './training-rows.js';

/**
 * The exact nearest training rows of each query. In few dimensions a query costs about log n, and in
 * many, n x columns. A row whose weight is 0 is never found.
 *
 * @example
 * ```ts
 * new KNN({ k: 1 }).fit([[0], [10]]).predict([[7]]); // [[{ index: 1, distance: 3, vector: [10] }]]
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
  protected override stateShape(
    _options: unknown,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<KeptRows> {
    return keptShape(columns, learned);
  }
}
