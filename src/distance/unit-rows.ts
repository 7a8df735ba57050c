import { rowStart } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { lengthOf } from './formulas.js';

/** The rows scaled to length 1, with their values in `target`. Zero rows stay zero. */
export function toUnitRows<X extends Rows>(
  x: X,
  target: Float64Array = new Float64Array(x.values.length),
): X {
  const { values } = x;
  for (let row = 0; row < x.rows; row++) {
    const from = rowStart(x, row);
    const to = rowStart(x, row + 1);
    const length = lengthOf(values, from, to) || 1;
    for (let at = from; at < to; at++) target[at] = values[at] / length;
  }
  return { ...x, values: target.subarray(0, values.length) };
}

/** The rows that are all zeros. Most rows are ruled out by their first value. */
export function findZeroRows(x: Rows): number[] {
  const found: number[] = [];
  for (let row = 0; row < x.rows; row++) {
    const to = rowStart(x, row + 1);
    let at = rowStart(x, row);
    while (at < to && x.values[at] === 0) at++;
    if (at === to) found.push(row);
  }
  return found;
}
