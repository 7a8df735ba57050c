import { DenseMatrix } from './dense-matrix.js';
import type { Rows } from './rows.js';
import { SparseMatrix } from './sparse-matrix.js';
import { vouchFor } from './sparse-parts.js';

/** What `transform` returns. */
export type Matrix = DenseMatrix | SparseMatrix;

/** Wraps rows in the public class of their kind, without a copy. */
export function toMatrix(x: Rows): Matrix {
  return x.indices ? new SparseMatrix(vouchFor(x)) : new DenseMatrix(x.values, x.rows, x.columns);
}
