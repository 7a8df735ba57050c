// The leading singular values and right vectors of a matrix that is only seen through passes.
//
// They come from the eigenvalues of its Gram matrix, which is quick, but in which a value that is 1e-8 of
// the largest is all rounding. So the directions of the small ones are factored again, by QR.
import { addInto, concatenate } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { createRandom } from '../base/random.js';
import { findNonFinite } from '../data/rows.js';
import type { DenseRows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { solveEigenproblem } from './eigen.js';
import { findGramian, gramianOf } from './gramian.js';
import { orthonormalize } from './orthonormal.js';
import { countBlockRows, projectRows, gramTimesTask, triangleTask } from './projection.js';
import type { Projection } from './projection.js';
import { dot, transpose } from './vectors.js';

/** The rows of `data` less `center`, each times the root of its weight; and below them, `extra`. */
export interface Operand {
  readonly data: Data;
  readonly center?: Float64Array;
  /** The Gram matrix of those rows, if it is known. It may be changed. */
  readonly gram?: Float64Array;
  readonly extra?: DenseRows;
  readonly who: string;
}

export interface Singular {
  /** Largest first. */
  readonly values: Float64Array;
  /** One row for each value. */
  readonly axes: Float64Array;
}

/** What is asked of a method. */
export interface Wish {
  /** How many values are wanted, given the squares of those that are known. */
  readonly count: (squares: Float64Array) => number;
  /** A square below this share of the largest is found again. Those above are right to about 1e-16 / trust. */
  readonly trust: number;
}

/** The randomised method of Halko, Martinsson and Tropp. */
export interface Sketch {
  /** How many directions are followed. */
  readonly size: number;
  readonly iterations: number;
  readonly seed: number;
  readonly advance: (fraction: number) => void;
}

/** The trust that keeps all digits but two. */
export const STRICT_TRUST = 1e-2;

/** One pass, or two if some wanted value is small. */
export function* findExactly(operand: Operand, wish: Wish): Solver<Singular> {
  const { data, center, extra, who } = operand;
  const cure = "Ask for fewer components, with the solver 'randomized'.";
  const gram = operand.gram ?? (yield* findGramian(data, center, who, cure));
  if (extra) addInto(gram, yield* gramianOf(extra));
  return yield* settle(operand, gram, data.columns, wish);
}

/** Subspace iteration from random directions. It stops early once they no longer turn. */
export function* findBySketch(operand: Operand, wish: Wish, sketch: Sketch): Solver<Singular> {
  const { columns } = operand.data;
  const { who } = operand;
  const { size, iterations } = sketch;
  const random = createRandom(sketch.seed, 'sketch');
  let spread: Float64Array = new Float64Array(size * columns);
  for (let step = 0, last = 0; ; step++) {
    const basis = yield* orthonormalize(spread, columns, random);
    spread = checkRange(yield* runOn(operand, gramTimesTask, basis), who);
    sketch.advance((step + 1) / (iterations + 2));
    const caught = dot(basis, spread);
    if (step > iterations || (step > 1 && caught - last <= 1e-15 * caught)) {
      const gram = yield* projectRows(
        { rows: size, columns, values: spread },
        { axes: basis },
        who,
      );
      return yield* settle(operand, gram.values, size, wish, basis);
    }
    last = caught;
  }
}

/** Runs a product pass on the data and on the extra rows. */
export function* runOn<Result>(
  { data, center, extra }: Operand,
  task: Task<RowBlock, Projection, Result>,
  axes: Float64Array,
): Solver<Result> {
  const blockRows = Math.max(
    countBlockRows(data.valuesPerRow, axes.length / data.columns),
    Math.ceil((8 * data.columns) / (1 + data.valuesPerRow)),
  );
  const blocks = data.recut({
    blockRows,
    leastValues: Math.min(data.mostValues, 64 * data.columns),
    isRevisited: true,
  });
  const own = yield* pass(blocks, task, { axes, center });
  return extra
    ? task.combine(own, yield* pass(dataOf(extra, { isLocal: true }), task, { axes }))
    : own;
}

/** Returns sums of squares, or throws if one has overflowed. */
export function checkRange(squares: Float64Array, who: string): Float64Array {
  if (!findNonFinite({ rows: 1, columns: squares.length, values: squares }, 0, 1)) return squares;
  throw invalidInput(
    who,
    'the values of x are so large that their squares do not fit in a number. Scale them down first.',
  );
}

/** From the Gram matrix of the operand, or of its products with a `basis`. */
function* settle(
  operand: Operand,
  gram: Float64Array,
  size: number,
  wish: Wish,
  basis?: Float64Array,
): Solver<Singular> {
  const { columns } = operand.data;
  const { who } = operand;
  const problem = yield* solveEigenproblem(checkRange(gram, who), size);
  const squares = problem.values.map((square) => Math.max(0, square));
  const count = Math.min(size, wish.count(squares));
  const doubtful = squares.findIndex((square) => square < wish.trust * squares[0]);
  const isSure = doubtful < 0 || doubtful >= count;
  const vectors = yield* problem.findVectors(isSure ? count : size);
  const axes = basis ? yield* mixRows(vectors, basis, columns, who) : vectors;
  const values = squares.slice(0, count).map(Math.sqrt);
  if (isSure) return { values, axes };

  const rest = axes.subarray(doubtful * columns);
  const { size: rows, values: triangle } = yield* runOn(operand, triangleTask, rest);
  const small = yield* findExactly(
    { data: dataOf({ rows, columns: rows, values: triangle }, { isLocal: true }), who },
    { count: () => count - doubtful, trust: STRICT_TRUST },
  );
  // Rounding must not put a value above the one before it.
  values.set(
    small.values.map((value) => Math.min(value, values[doubtful - 1])),
    doubtful,
  );
  return {
    values,
    axes: concatenate([
      axes.subarray(0, doubtful * columns),
      yield* mixRows(small.axes, rest, columns, who),
    ]),
  };
}

/** Each row of `factors` times the rows of `basis`. */
function* mixRows(
  factors: Float64Array,
  basis: Float64Array,
  columns: number,
  who: string,
): Solver<Float64Array> {
  const size = basis.length / columns;
  const x = { rows: factors.length / size, columns: size, values: factors };
  return (yield* projectRows(x, { axes: transpose(basis, size, columns) }, who)).values;
}

/** Turns each axis so that its largest entry, the first of about equal ones, is positive. */
export function fixSigns(axes: Float64Array, columns: number): Float64Array {
  for (let first = 0; first < axes.length; first += columns) {
    const axis = axes.subarray(first, first + columns);
    const largest = axis.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const sign = Math.sign(axis.find((value) => Math.abs(value) >= (1 - 1e-8) * largest) ?? 1);
    // Adding 0 turns -0 into 0.
    axis.forEach((value, j) => (axis[j] = sign * value + 0));
  }
  return axes;
}
