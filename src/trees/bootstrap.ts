// The bootstrap sample of each tree. It is never stored: a hash of the tree's key and a row's index says
// how often the row is drawn.
import { allocate } from '../base/arrays.js';
import { createRandom, drawSeed, hashOf } from '../base/random.js';

/** Poisson's distribution of mean 1, cumulated and scaled to 32 bits. */
const POISSON = /* @__PURE__ */ cumulatePoisson();

function cumulatePoisson(): Float64Array {
  let chance = Math.exp(-1);
  let total = 0;
  return new Float64Array(14).map((_, count) => {
    total += chance;
    chance /= count + 1;
    return count < 13 ? total * 2 ** 32 : Infinity;
  });
}

/** How often a tree has drawn a row. Each row is drawn by itself, so no block needs to know of another. */
export function countDraws(bags: Uint32Array | undefined, tree: number, id: number): number {
  if (!bags) return 1;
  const bits = hashOf(bags[tree], id);
  // Nearly all counts are below 3, and those take no branch that could be mispredicted.
  let count = Number(bits >= POISSON[0]) + Number(bits >= POISSON[1]) + Number(bits >= POISSON[2]);
  while (bits >= POISSON[count]) count++;
  return count;
}

/** Lists the rows that a tree has drawn, given the index of each in the whole data. */
export function listDrawn(
  bags: Uint32Array | undefined,
  tree: number,
  ids: Float64Array,
): Int32Array {
  const listed = allocate(Int32Array, ids.length);
  if (bags) markDrawn(bags[tree], ids, listed);
  else listed.fill(1);
  return listed.subarray(0, listMarked(listed));
}

function markDrawn(key: number, ids: Float64Array, marks: Int32Array): void {
  const none = POISSON[0];
  for (let row = 0; row < ids.length; row++) marks[row] = +(hashOf(key, ids[row]) >= none);
}

/** Turns zeros and ones into the places of the ones, without a branch, and counts those. */
function listMarked(marks: Int32Array): number {
  let count = 0;
  for (let row = 0; row < marks.length; row++) {
    const mark = marks[row];
    marks[count] = row;
    count += mark;
  }
  return count;
}

/** Lists the rows of a block that a tree has not drawn, and returns how many they are. */
export function listLeftOut(key: number, start: number, rows: number, listed: Int32Array): number {
  const none = POISSON[0];
  let count = 0;
  for (let row = 0; row < rows; row++) {
    listed[count] = row;
    count += +(hashOf(key, start + row) < none);
  }
  return count;
}

/** A tree's key. It is drawn again if the sample has none of these rows, which happens to tiny data. */
export function drawKey(seed: number, tree: number, ids: readonly number[]): number {
  const random = createRandom(seed, 'tree', tree);
  for (;;) {
    const key = drawSeed(random);
    if (ids.some((id) => hashOf(key, id) >= POISSON[0])) return key;
  }
}
