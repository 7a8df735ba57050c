import { sumOf } from '../base/arrays.js';
import type { Solver } from '../engine/pass.js';
import { reportIteration } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { Assignment } from './assignment.js';
import type { Space } from './assignment.js';

/** When a descent ends, besides when no row moves. */
export interface Stopping {
  readonly iterations: number;
  /** The centroids have stopped when their squared shifts add up to no more than this. */
  readonly shift?: number;
  /** Or when an iteration lowers the cost by less than this share. */
  readonly gain?: number;
}

/** Where Lloyd's algorithm ended. The assignment is that of the final centroids. */
export interface Descent {
  readonly assignment: Assignment;
  /** The cost after each iteration. */
  readonly history: number[];
  readonly converged: boolean;
}

/** Lloyd's algorithm: move each centroid to the mean of its rows, reassign the rows, and repeat. */
export function* descend(
  space: Space,
  start: Float64Array,
  stopping: Stopping,
  report: Report,
): Solver<Descent> {
  const assignment = yield* Assignment.create(space, start);
  const history: number[] = [];
  for (let iteration = 1; ; iteration++) {
    const converged = yield* iterate(assignment, stopping, iteration === stopping.iterations);
    const isLast = converged || iteration === stopping.iterations;
    if (isLast) yield* assignment.refresh();
    history.push(assignment.cost);
    reportIteration(report, history, isLast ? iteration : stopping.iterations);
    if (isLast) return { assignment, history, converged };
  }
}

/** One iteration. Returns whether it has converged. */
function* iterate(
  assignment: Assignment,
  { shift = 0, gain }: Stopping,
  isLast: boolean,
): Solver<boolean> {
  const costBefore = assignment.cost;
  const next = yield* assignment.findMeans();
  const hasReseeded = yield* reseed(assignment, next);
  const shifts = yield* assignment.findShifts(next);
  const hasStopped = !hasReseeded && sumOf(shifts) <= shift;

  const moved = yield* assignment.moveTo(next, shifts, isLast || hasStopped);
  // A reseeded centroid wins no row if the centroid of that row has just moved onto it too.
  if (moved === 0) return !hasReseeded || sumOf(shifts) === 0;
  const hasLevelled = gain !== undefined && costBefore - assignment.cost < gain * costBefore;
  return (hasStopped || hasLevelled) && assignment.emptyClusters.length === 0;
}

/** Moves the centroids of empty clusters, in `next`, to the rows that are worst served. */
function* reseed(assignment: Assignment, next: Float64Array): Solver<boolean> {
  const empty = assignment.emptyClusters;
  if (empty.length === 0 || assignment.cost === 0) return false;
  const points = yield* assignment.findFarthest(empty.length);
  points.forEach((point, i) => {
    next.set(point, empty[i] * point.length);
  });
  return points.length > 0;
}
