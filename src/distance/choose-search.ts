import type { Rows } from '../data/rows.js';
import type { Data } from '../engine/blocks.js';
import { CosineSearch } from './cosine-search.js';
import { DenseSearch } from './dense-search.js';
import { FormulaSearch } from './formula-search.js';
import { formulaOf, isEuclidean } from './metric.js';
import type { Metric } from './metric.js';
import type { Search, Centers } from './search.js';
import { SparseSearch } from './sparse-search.js';

/** Sparse rows up to this width are quicker written out, a tile at a time, for the kernels. */
const WIDEST_WRITTEN_OUT = 64;

/** A search is set up once for each message and thread, not once for each block. */
const searches = new WeakMap<Centers, Search>();

/** Whether such rows go to the dense kernels. */
export function suitsKernels(isSparse: boolean, columns: number): boolean {
  return !isSparse || columns <= WIDEST_WRITTEN_OUT;
}

/** The quickest search for a message and rows like `x`. */
export function searchFor(centers: Centers, x: Rows): Search {
  let search = searches.get(centers);
  if (!search) searches.set(centers, (search = createSearch(centers, x)));
  return search;
}

function createSearch({ centroids, metric }: Centers, x: Rows): Search {
  if (!isEuclidean(metric) && metric !== 'cosine') {
    return new FormulaSearch(centroids, x.columns, formulaOf(metric));
  }
  const euclidean = suitsKernels(x.indices !== undefined, x.columns)
    ? new DenseSearch(centroids, x.columns)
    : new SparseSearch(centroids, x.columns);
  return metric === 'cosine' ? new CosineSearch(euclidean, centroids) : euclidean;
}

/** The data in blocks that take a few milliseconds each to search among k centroids. */
export function inSearchBlocks(data: Data, k: number, metric: Metric): Data {
  const { columns } = data;
  if (!isEuclidean(metric) && metric !== 'cosine') {
    const valuesPerBlock = typeof metric === 'string' ? 2 ** 20 : 2 ** 17;
    return data.recut({ blockRows: Math.ceil(valuesPerBlock / (k * (columns + 3))) });
  }
  return suitsKernels(data.isSparse, columns)
    ? data.recut({ blockRows: 8 * Math.ceil(2 ** 21 / (k * (columns + 3))) })
    : data.recut({ blockRows: Math.ceil(2 ** 22 / (k * (data.valuesPerRow + 3))) });
}
