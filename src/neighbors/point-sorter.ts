// A counting sort of points by the cells of a grid, a tile at a time.
import type { Steps } from '../base/steps.js';
import { createCellSpace, dealPoints, findCells, tallyCells } from '../kernels/cells.js';
import type { CellSpace } from '../kernels/cells.js';
import { isCurrent } from '../kernels/workspace.js';
import type { Grid } from './grid.js';

/** A tile has this many values, so that each cell's share of it is worth a copy of its own. */
const SORTED_VALUES = 2 ** 16;

/** Points in some order, and the row that each came from. */
export interface Points {
  readonly points: Float64Array;
  readonly order: Int32Array;
}

/** Points without an `order` are in that of their rows. */
type Unsorted = Pick<Points, 'points'> & Partial<Points>;

/** How many points each cell has, and their box: the least and then the greatest values. */
interface CellTally {
  readonly counts: Int32Array;
  readonly boxes: Float64Array;
}

/** Other work may take the workspace at any pause, so each tile brings all that it needs. */
export class PointSorter {
  readonly #columns: number;
  readonly #tileRows: number;
  /** The cell of each point that was last tallied. */
  readonly #cells: Uint8Array;
  #space: CellSpace | undefined;
  #spare: Points = { points: new Float64Array(0), order: new Int32Array(0) };

  /** It sorts up to `most` points at once. */
  constructor(columns: number, most: number) {
    this.#columns = columns;
    this.#tileRows = Math.min(most, Math.ceil(SORTED_VALUES / columns));
    this.#cells = new Uint8Array(most);
  }

  *tally(points: Float64Array, { cells, axes }: Pick<Grid, 'cells' | 'axes'>): Steps<CellTally> {
    const counts = new Int32Array(cells);
    const boxes = emptyBoxes(cells, this.#columns);
    yield* this.#inTiles(points, (space, from, count) => {
      space.cells.fill(0, 0, count);
      for (const axis of axes) findCells(space, count, axis);
      this.#cells.set(space.cells.subarray(0, count), from);
      space.counts.set(counts);
      space.boxes.set(boxes);
      tallyCells(space, count);
      counts.set(space.counts.subarray(0, cells));
      boxes.set(space.boxes.subarray(0, boxes.length));
    });
    return { counts, boxes };
  }

  /**
   * Moves the points that were last tallied to `target`, which may hold them now. Each cell's go in
   * their order from its place in `starts` on.
   */
  *deal(given: Unsorted, starts: Int32Array, target: Points): Steps<void> {
    const { points, order } = this.#setAside(given);
    const next = starts.slice(0, -1);
    yield* this.#inTiles(points, (space, from, count) => {
      if (order) space.rows.set(order.subarray(from, from + count));
      else numberRows(space.rows, from, count);
      space.cells.set(this.#cells.subarray(from, from + count));
      space.counts.fill(0, 0, next.length);
      dealPoints(space, count, next.length);
      appendCells(space, next, target);
    });
  }

  /** A copy, if the first tile could be dealt over later ones. */
  #setAside({ points, order }: Unsorted): Unsorted {
    if (!order || order.length <= this.#tileRows) return { points, order };
    if (this.#spare.order.length < order.length) {
      const room = Math.min(this.#cells.length, 2 * order.length);
      this.#spare = { points: new Float64Array(room * this.#columns), order: new Int32Array(room) };
    }
    this.#spare.points.set(points);
    this.#spare.order.set(order);
    return { points: this.#spare.points.subarray(0, points.length), order: this.#spare.order };
  }

  *#inTiles(
    points: Float64Array,
    work: (space: CellSpace, from: number, count: number) => void,
  ): Steps<void> {
    const columns = this.#columns;
    const tileRows = this.#tileRows;
    for (let from = 0; from * columns < points.length; from += tileRows) {
      if (from > 0) yield;
      if (!this.#space || !isCurrent(this.#space)) this.#space = createCellSpace(columns, tileRows);
      const tile = points.subarray(from * columns, (from + tileRows) * columns);
      this.#space.points.set(tile);
      work(this.#space, from, tile.length / columns);
    }
  }
}

function emptyBoxes(count: number, columns: number): Float64Array {
  const boxes = new Float64Array(2 * columns * count);
  for (let at = 0; at < boxes.length; at += 2 * columns) {
    for (let j = 0; j < columns; j++) {
      boxes[at + j] = Infinity;
      boxes[at + columns + j] = -Infinity;
    }
  }
  return boxes;
}

/** Sets the first `count` rows to `first` and those after it. */
export function numberRows(rows: Int32Array, first: number, count: number): void {
  for (let i = 0; i < count; i++) rows[i] = first + i;
}

/** Copies each cell's dealt points to its next free place. Cells that stay neighbours go in one copy. */
function appendCells(space: CellSpace, next: Int32Array, { points, order }: Points): void {
  const { counts: ends, dealtPoints, dealtRows, columns } = space;
  // The points from `from` to `to` of the tile have yet to be copied.
  let [from, to] = [0, 0];
  for (let cell = 0; cell < next.length; cell++) {
    next[cell] += ends[cell] - to;
    to = ends[cell];
    const touchesNext = cell + 1 < next.length && next[cell] === next[cell + 1];
    if (to === from || touchesNext) continue;
    const place = next[cell] - (to - from);
    points.set(dealtPoints.subarray(from * columns, to * columns), place * columns);
    order.set(dealtRows.subarray(from, to), place);
    from = to;
  }
}
