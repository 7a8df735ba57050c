/**
 * Widens each column's `minimums` and `maximums` to take in the rows, and returns whether all values
 * are finite. Columns go in pairs, so the two vectors need room for an even number.
 */
export function widenExtremes(
  rows: usize,
  count: i32,
  columns: i32,
  minimums: usize,
  maximums: usize,
): bool {
  const rowBytes = (<usize>columns) << 3;
  const end = rows + <usize>count * rowBytes;
  let isFinite = true;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    let least = v128.load(minimums + at);
    let most = v128.load(maximums + at);
    let faults = f64x2.splat(0);
    for (let from = rows + at; from < end; from += rowBytes) {
      const pair = v128.load(from);
      least = f64x2.pmin(least, pair);
      most = f64x2.pmax(most, pair);
      // x - x has no bit set, unless x is NaN or infinite.
      faults = v128.or(faults, f64x2.sub(pair, pair));
    }
    v128.store(minimums + at, least);
    v128.store(maximums + at, most);
    const second = at + 8 < rowBytes ? i64x2.extract_lane(faults, 1) : 0;
    if ((i64x2.extract_lane(faults, 0) | second) != 0) isFinite = false;
  }
  return isFinite;
}
