import { addInto, appendInto } from '../base/arrays.js';
import type { Task } from '../engine/pass.js';
import { isCurrent } from '../kernels/workspace.js';
import { PIECE } from './grouping.js';
import type { RatingBlock } from './grouping.js';
import { RowSolver } from './row-solver.js';
import type { HalfStep, Sums } from './row-solver.js';

/** What some consecutive blocks have found. */
interface Solved {
  /** The vectors of runs of rows, if they were asked for. */
  readonly runs: { readonly start: number; readonly vectors: Float64Array }[];
  /** The part of the objective that belongs to those rows. */
  readonly loss: number;
  /** The rows that came in pieces, which have yet to be solved for. */
  readonly pieced: (Sums & { readonly row: number })[];
}

interface Message extends HalfStep {
  readonly takesSteps: boolean;
  /** Whether the vectors are to be returned, since the solver cannot read the state. */
  readonly returnsVectors: boolean;
}

/** Each row's latest vector. */
export type VectorState = { vectors?: Float64Array };

/** The other side is copied into the workspace once for each message and thread. */
const solvers = new WeakMap<Message, RowSolver>();

/** Solves for each row of a block. */
export const halfStepTask: Task<RatingBlock, Message, Solved, VectorState> = {
  name: 'als.halfStep',
  run(block, message, state) {
    const solver = solverFor(message);
    if (block.isPiece) {
      solver.load(block, 0);
      return { runs: [], loss: 0, pieced: [{ ...solver.sum(), row: block.start }] };
    }
    const vectors = state.vectors ?? new Float64Array(block.rows * solver.space.stride);
    let loss = 0;
    for (let row = 0; row < block.rows; row++) {
      solver.load(block, row);
      loss += solveRow(solver, message.takesSteps, vectors, row);
    }
    const runs = message.returnsVectors ? [{ start: block.start, vectors: vectors.slice() }] : [];
    return { runs, loss, pieced: [] };
  },
  combine({ runs, loss, pieced }, later) {
    for (const next of later.pieced) {
      const last = pieced.at(-1);
      if (last?.row === next.row) {
        pieced[pieced.length - 1] = { ...addSums(last, next), row: next.row };
      } else pieced.push(next);
    }
    return { runs: appendInto(runs, later.runs), loss: loss + later.loss, pieced };
  },
};

/** Replaces a row's vector, and returns its part of the objective. */
function solveRow(
  solver: RowSolver,
  takesSteps: boolean,
  vectors: Float64Array,
  row: number,
): number {
  const { solution, stride } = solver.space;
  for (let j = 0; j < stride; j++) solution[j] = vectors[row * stride + j];
  const loss = takesSteps ? solver.descend() : solver.solve();
  vectors.set(solution, row * stride);
  return loss;
}

function solverFor(message: Message): RowSolver {
  let solver = solvers.get(message);
  if (solver && isCurrent(solver.space)) return solver;
  solvers.set(message, (solver = new RowSolver(message, PIECE)));
  return solver;
}

function addSums(total: Sums, next: Sums): Sums {
  return {
    matrix: addInto(total.matrix, next.matrix),
    right: addInto(total.right, next.right),
    loss: total.loss + next.loss,
    count: total.count + next.count,
  };
}
