/**
 * Adds each column's Σw(x - center) to `sums` and its Σw(x - center)² to `squares`. `weights` is 0
 * if all are 1. Columns go in pairs, so the three vectors need room for an even number.
 */
export function centeredSums(
  rows: usize,
  count: i32,
  columns: i32,
  weights: usize,
  center: usize,
  sums: usize,
  squares: usize,
): void {
  const rowBytes = (<usize>columns) << 3;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const origin = v128.load(center + at);
    if (weights)
      addPair(rows + at, count, rowBytes, weights, origin, sums + at, squares + at, true);
    else addPair(rows + at, count, rowBytes, 0, origin, sums + at, squares + at, false);
  }
}

/** Two columns. Even and odd rows have their own sums, so that additions overlap. */
// @inline
function addPair(
  at: usize,
  count: i32,
  rowBytes: usize,
  weights: usize,
  origin: v128,
  sums: usize,
  squares: usize,
  weighted: bool,
): void {
  let evenSum = f64x2.splat(0);
  let oddSum = evenSum;
  let evenSquares = evenSum;
  let oddSquares = evenSum;
  for (let left = count; left > 0; left -= 2, at += 2 * rowBytes, weights += 16) {
    const even = f64x2.sub(v128.load(at), origin);
    const evenShare = weighted ? f64x2.mul(even, v128.load64_splat(weights)) : even;
    evenSum = f64x2.add(evenSum, evenShare);
    evenSquares = f64x2.add(evenSquares, f64x2.mul(evenShare, even));
    if (left == 1) break;
    const odd = f64x2.sub(v128.load(at + rowBytes), origin);
    const oddShare = weighted ? f64x2.mul(odd, v128.load64_splat(weights, 8)) : odd;
    oddSum = f64x2.add(oddSum, oddShare);
    oddSquares = f64x2.add(oddSquares, f64x2.mul(oddShare, odd));
  }
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.add(evenSum, oddSum)));
  v128.store(squares, f64x2.add(v128.load(squares), f64x2.add(evenSquares, oddSquares)));
}
