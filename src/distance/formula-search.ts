import { copyDense } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import type { Formula } from './formulas.js';
import { nearestByMeasuring } from './search.js';
import type { CostVisitor, Nearest, Search } from './search.js';

/** Any metric, one pair at a time. It uses no workspace, so a user's function may call fitkit. */
export class FormulaSearch implements Search {
  readonly k: number;
  readonly #centroids: Float64Array;
  readonly #formula: Formula;

  constructor(centroids: Float64Array, columns: number, formula: Formula) {
    this.k = centroids.length / columns;
    this.#centroids = centroids;
    this.#formula = formula;
  }

  nearest(x: Rows): Nearest {
    return nearestByMeasuring(this, x);
  }

  measure(x: Rows, visit: CostVisitor): void {
    const { columns } = x;
    const [centroids, formula] = [this.#centroids, this.#formula];
    const costs = new Float64Array(this.k);
    const values = x.indices ? new Float64Array(columns) : x.values;
    for (let row = 0; row < x.rows; row++) {
      if (x.indices) copyDense(x, row, row + 1, values);
      const start = x.indices ? 0 : row * columns;
      for (let c = 0; c < costs.length; c++) {
        costs[c] = formula(values, start, centroids, c * columns, columns);
      }
      visit(row, 1, costs);
    }
  }
}
