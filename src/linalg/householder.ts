// Orthogonal factorisations by Householder's reflections, which do not square the condition number.
import type { Steps } from '../base/steps.js';
import type { Triangle } from './triangle.js';
import { addScaled, dot } from './vectors.js';

/** How many rows {@link absorbRows} takes at a time, so that they stay in the cache. */
const STRIP_ROWS = 64;

/** Turns R, in place, into the factor of R with `rows` below it. Those are `stride` apart. */
export function absorbRows(
  triangle: Triangle,
  rows: Float64Array,
  count: number,
  stride: number,
): void {
  const { size } = triangle;
  const strip = new Float64Array(size * Math.min(count, STRIP_ROWS));
  for (let first = 0; first < count; first += STRIP_ROWS) {
    const height = Math.min(STRIP_ROWS, count - first);
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < size; j++) strip[j * height + i] = rows[(first + i) * stride + j];
    }
    absorbStrip(triangle, strip, height);
  }
}

/** Turns the first factor, in place, into that of the rows of both, and returns it. */
export function mergeTriangles(triangle: Triangle, { size, values }: Triangle): Triangle {
  absorbRows(triangle, values, size, size);
  return triangle;
}

/** Turns R, in place, into the factor without one column. It takes size², where a new one takes size³. */
export function dropColumn(triangle: Triangle, column: number): void {
  const { size, values } = triangle;
  const row = values.slice(column * size, (column + 1) * size).fill(0, 0, column + 1);
  values.fill(0, column * size, (column + 1) * size);
  for (let i = 0; i < column; i++) values[i * size + column] = 0;
  absorbStrip(triangle, row, 1);
}

/** `strip` is column-major. Each reflection moves one of its columns into the diagonal of R. */
function absorbStrip({ size, values }: Triangle, strip: Float64Array, height: number): void {
  for (let j = 0; j < size; j++) {
    const below = dot(strip, strip, j * height, j * height, height);
    // What is left of a dependent column shrinks with every reflection, and would end as 0 / 0.
    if (below < 1e-290) continue;
    const top = values[j * size + j];
    const norm = Math.sqrt(top * top + below) * (top < 0 ? -1 : 1);
    const lead = top + norm;
    values[j * size + j] = -norm;
    for (let c = j + 1; c < size; c++) {
      const along = values[j * size + c] + dot(strip, strip, j * height, c * height, height) / lead;
      values[j * size + c] -= (along * lead) / norm;
      addScaled(strip, -along / norm, strip, c * height, j * height, height);
    }
  }
}

/**
 * Triangulates some columns of equal height, in place, and returns those that have led, in order.
 * The leader is always the column with most left of it, counted in its own `noise`. It stops when
 * nothing but noise is left. A column whose noise is Infinity is only carried along.
 */
export function* triangulate(
  columns: readonly Float64Array[],
  noise: Float64Array,
): Steps<number[]> {
  const leaders: number[] = [];
  const waiting = new Set(columns.keys());
  for (let row = 0; ; row++) {
    yield;
    const height = columns[0].length - row;
    let [leader, most, norm] = [-1, 1, 0];
    for (const j of waiting) {
      const left = Math.sqrt(dot(columns[j], columns[j], row, row, height));
      if (left > most * noise[j]) [leader, most, norm] = [j, left / noise[j], left];
    }
    if (leader < 0) return leaders;
    leaders.push(leader);
    waiting.delete(leader);

    const pivot = columns[leader];
    if (pivot[row] < 0) norm = -norm;
    pivot[row] += norm;
    for (const j of waiting) {
      const along = dot(pivot, columns[j], row, row, height) / pivot[row];
      addScaled(columns[j], -along / norm, pivot, row, row, height);
    }
    pivot.fill(0, row)[row] = -norm;
  }
}
