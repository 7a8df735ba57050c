import { copyDense } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { createCentroidSpace } from '../kernels/centroid-space.js';
import type { CentroidSpace } from '../kernels/centroid-space.js';
import { ownDistances, squaredDistances } from '../kernels/distances.js';
import { nearest } from '../kernels/nearest.js';
import { isCurrent } from '../kernels/workspace.js';
import { allocateNearest } from './search.js';
import type { CostVisitor, Nearest, Search } from './search.js';

/** Squared Euclidean distances on the kernels, a tile at a time. */
export class DenseSearch implements Search {
  readonly k: number;
  readonly #centroids: Float64Array;
  readonly #columns: number;
  #space: CentroidSpace | undefined;

  constructor(centroids: Float64Array, columns: number) {
    this.k = centroids.length / columns;
    this.#centroids = centroids;
    this.#columns = columns;
  }

  nearest(x: Rows, known?: Uint8Array | Int32Array): Nearest {
    const space = this.#enter();
    const found = allocateNearest(x.rows);
    for (let first = 0; first < x.rows; first += space.tileRows) {
      const count = Math.min(space.tileRows, x.rows - first);
      copyDense(x, first, first + count, space.rows);
      if (known) space.labels.set(known.subarray(first, first + count));
      else nearest(space, count);
      ownDistances(space, count);
      found.labels.set(space.labels.subarray(0, count), first);
      found.costs.set(space.distances.subarray(0, count), first);
    }
    return found;
  }

  measure(x: Rows, visit: CostVisitor): void {
    const space = this.#enter();
    for (let first = 0; first < x.rows; first += space.distanceRows) {
      const count = Math.min(space.distanceRows, x.rows - first);
      copyDense(x, first, first + count, space.rows);
      squaredDistances(space, count);
      visit(first, count, space.distances);
    }
  }

  /** The workspace lasts from block to block, unless another fit has used the thread meanwhile. */
  #enter(): CentroidSpace {
    if (!this.#space || !isCurrent(this.#space)) {
      this.#space = createCentroidSpace(this.#centroids, this.#columns);
    }
    return this.#space;
  }
}
