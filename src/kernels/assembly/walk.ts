// Takes rows to their leaves in one tree. The twin, in ../walk.ts, says what it means.
//
// Eight rows go abreast, so that the processor need not wait for one node before it fetches the next.

/** These four are indexed by a node's place in the whole forest. */
let columns: usize = 0;
let thresholds: usize = 0;
let children: usize = 0;
let gapsGoLeft: usize = 0;
let listed: usize = 0;
let leaves: usize = 0;
let root: usize = 0;

export function useTree(
  treeColumns: usize,
  treeThresholds: usize,
  treeChildren: usize,
  treeGaps: usize,
  listedRows: usize,
  foundLeaves: usize,
  first: usize,
): void {
  columns = treeColumns - (first << 2);
  thresholds = treeThresholds - (first << 3);
  children = treeChildren - (first << 2);
  gapsGoLeft = treeGaps - first;
  listed = listedRows;
  leaves = foundLeaves;
  root = first;
}

export function walkDense(count: usize, width: usize, values: usize): void {
  for (let i: usize = 0; i < count; i += 8)
    walkEight(values, width << 3, listed + (i << 2), leaves + (i << 2));
}

/** The rows are written out in `spread`, which is all zeros before and after. */
export function walkSparse(
  count: usize,
  width: usize,
  values: usize,
  indices: usize,
  offsets: usize,
  spread: usize,
): void {
  for (let i: usize = 0; i < count; i += 8) {
    const found = leaves + (i << 2);
    for (let k: usize = 0; k < 8; k++) {
      const row = offsets + (load<usize>(listed + ((i + k) << 2)) << 2);
      const own = spread + ((k * width) << 3);
      for (let at = load<usize>(row), end = load<usize>(row, 4); at < end; at++)
        store<f64>(own + (load<usize>(indices + (at << 2)) << 3), load<f64>(values + (at << 3)));
      store<usize>(found + (k << 2), k);
    }
    walkEight(spread, width << 3, found, found);
    for (let k: usize = 0; k < 8; k++) {
      const row = offsets + (load<usize>(listed + ((i + k) << 2)) << 2);
      const own = spread + ((k * width) << 3);
      for (let at = load<usize>(row), end = load<usize>(row, 4); at < end; at++)
        store<f64>(own + (load<usize>(indices + (at << 2)) << 3), 0);
    }
  }
}

/** A step never lowers a node, so all have arrived when their sum stays the same. */
function walkEight(values: usize, rowBytes: usize, rows: usize, found: usize): void {
  let a = root;
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  for (let before: usize = -1; before != a + b + c + d + e + f + g + h;) {
    before = a + b + c + d + e + f + g + h;
    a = step(a, values + load<usize>(rows) * rowBytes);
    b = step(b, values + load<usize>(rows, 4) * rowBytes);
    c = step(c, values + load<usize>(rows, 8) * rowBytes);
    d = step(d, values + load<usize>(rows, 12) * rowBytes);
    e = step(e, values + load<usize>(rows, 16) * rowBytes);
    f = step(f, values + load<usize>(rows, 20) * rowBytes);
    g = step(g, values + load<usize>(rows, 24) * rowBytes);
    h = step(h, values + load<usize>(rows, 28) * rowBytes);
  }
  store<usize>(found, a);
  store<usize>(found, b, 4);
  store<usize>(found, c, 8);
  store<usize>(found, d, 12);
  store<usize>(found, e, 16);
  store<usize>(found, f, 20);
  store<usize>(found, g, 24);
  store<usize>(found, h, 28);
}

/** A leaf stays where it is. Its column of -1 reads the value before the row, and makes a mask. */
// @inline
function step(node: usize, row: usize): usize {
  const column = load<i32>(columns + (node << 2));
  const value = load<f64>(row + (column << 3));
  let side = <usize>(value > load<f64>(thresholds + (node << 3)));
  if (value != value) side = 1 - <usize>load<u8>(gapsGoLeft + node);
  const child = load<usize>(children + (node << 2)) + side;
  return child + ((node - child) & (column >> 31));
}
