// The bins of a tile of dense rows. The twin, in ../bisect.ts, says what it means.

const GAP: usize = 255;

/** Four rows go abreast, so that the processor need not wait for one edge before it fetches the next. */
export function binDense(
  rows: usize,
  columns: usize,
  offsets: usize,
  edges: usize,
  values: usize,
  codes: usize,
): void {
  for (let j: usize = 0; j < columns; j++) {
    const start = load<usize>(offsets + (j << 2));
    const count = load<usize>(offsets + (j << 2), 4) - start;
    const first = edges + (start << 3);
    for (let at = j, end = rows * columns; at < end; at += 4 * columns) {
      const p = load<f64>(values + (at << 3));
      const q = load<f64>(values + ((at + columns) << 3));
      const r = load<f64>(values + ((at + 2 * columns) << 3));
      const s = load<f64>(values + ((at + 3 * columns) << 3));
      let a = first;
      let b = first;
      let c = first;
      let d = first;
      for (let left = count; left > 1; left -= left >> 1) {
        const half = (left >> 1) << 3;
        a = step(a, half, p);
        b = step(b, half, q);
        c = step(c, half, r);
        d = step(d, half, s);
      }
      store<u8>(codes + at, p == p ? (a - first) >> 3 : GAP);
      store<u8>(codes + at + columns, q == q ? (b - first) >> 3 : GAP);
      store<u8>(codes + at + 2 * columns, r == r ? (c - first) >> 3 : GAP);
      store<u8>(codes + at + 3 * columns, s == s ? (d - first) >> 3 : GAP);
    }
  }
}

// @inline
function step(at: usize, half: usize, value: f64): usize {
  return at + half * <usize>(value > load<f64>(at + half - 8));
}
