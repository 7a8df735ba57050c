// Where the table and the entries of a small least-squares problem are.
import { addLanes } from './products';

let table: usize = 0;
let picks: usize = 0;
/** The bytes of a row of the table. One of a matrix has 32 more. */
export let stride: usize = 0;
export let weights: usize = 0;
export let pulls: usize = 0;

export function useEntries(
  tableAt: usize,
  rowBytes: usize,
  picksAt: usize,
  weightsAt: usize,
  pullsAt: usize,
): void {
  table = tableAt;
  stride = rowBytes;
  picks = picksAt;
  weights = weightsAt;
  pulls = pullsAt;
}

// @inline
export function rowOf(entry: i32): usize {
  return table + <usize>load<i32>(picks + (entry << 2)) * stride;
}

/** The twin is in ../equations.ts. Stores the sum of the pulls at `sums`, and then how many are not 0. */
export function weighAmounts(count: i32, alpha: f64, sums: usize): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const rate = f64x2.splat(alpha);
  let pulled = zero;
  let positives = zero;
  for (let at = weights, pull = pulls, end = at + (count << 3); at < end; at += 16, pull += 16) {
    const amounts = v128.load(at);
    const isPositive = f64x2.gt(amounts, zero);
    const extra = f64x2.mul(rate, f64x2.abs(amounts));
    const own = v128.and(isPositive, f64x2.add(one, extra));
    v128.store(at, extra);
    v128.store(pull, own);
    pulled = f64x2.add(pulled, own);
    positives = f64x2.add(positives, v128.and(isPositive, one));
  }
  v128.store(sums, addLanes(pulled, positives));
}
