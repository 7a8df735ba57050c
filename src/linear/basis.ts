// Which columns of a least-squares problem are independent, and how the others are made of them.
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { triangulate } from '../linalg/householder.js';
import { cholesky, inverseDiagonal, solveSymmetric, solveUpper } from '../linalg/triangle.js';
import type { Triangle } from '../linalg/triangle.js';
import { addScaled, dot, transpose } from '../linalg/vectors.js';

/** All that a least-squares problem needs of its rows: the triangular factor of (1, x, y). */
export interface Factor {
  readonly triangle: Triangle;
  /** What was taken from the columns and the targets first. Without an intercept, nothing was. */
  readonly center: Float64Array | undefined;
  readonly targetCenter: number;
  /** How many rows have weight, and how much. */
  readonly rows: number;
  readonly weight: number;
}

/** The independent columns, each less its mean. */
export interface Basis {
  readonly columns: number[];
  readonly triangle: Triangle;
  /** The targets in the same orthogonal coordinates, and the sum of the squares of the rest of them. */
  readonly targets: Float64Array;
  readonly rest: number;
  /** The diagonal of the inverse of their Gram matrix. */
  readonly variances: Float64Array;
  /** The greatest factor by which the others inflate a column's variance: about the condition number². */
  readonly inflation: number;
  /** The mean and the length of every column, independent or not. */
  readonly means: Float64Array;
  readonly lengths: Float64Array;
  /** Each other column, with its mix of the independent ones. */
  readonly dependents: readonly { readonly column: number; readonly mix: Float64Array }[];
}

/** Columns keep their order if at least this share of each is new. */
const CLEARLY_NEW = 1e-5;

/** The columns of a factor about their means, with what is known of each. The targets come last in `all`. */
interface Columns extends Pick<Basis, 'means' | 'lengths'> {
  readonly all: Float64Array[];
  /** What rounding can have put into a column: when it was made, and while it was factored. */
  readonly noise: Float64Array;
}

export function* findBasis(factor: Factor): Steps<Basis> {
  const read = readColumns(factor);
  const { all, means, lengths, noise } = read;
  const width = means.length;
  yield;
  const isClear = lengths.every(
    (length, j) => Math.abs(all[j][j]) > Math.max(CLEARLY_NEW * length, 100 * noise[j]),
  );
  const columns = isClear
    ? Array.from(lengths.keys())
    : yield* triangulate(all, Float64Array.of(...noise, Infinity));

  const rank = columns.length;
  const triangle = { size: rank, values: new Float64Array(rank * rank) };
  yield* inSteps(rank, rank, (from, to) => {
    for (let j = from; j < to; j++) {
      const column = all[columns[j]];
      for (let i = 0; i < rank; i++) triangle.values[i * rank + j] = column[i];
    }
  });
  const variances = yield* inverseDiagonal(triangle);
  return {
    columns,
    triangle,
    variances,
    means,
    lengths,
    dependents: yield* findDependents(read, columns, triangle),
    targets: all[width].slice(0, rank),
    rest: dot(all[width], all[width], rank, rank, width + 1 - rank),
    inflation: variances.reduce(
      (most, variance, i) => Math.max(most, variance * lengths[columns[i]] ** 2),
      1,
    ),
  };
}

function readColumns({ triangle: { size, values }, center, rows, weight }: Factor): Columns {
  const width = size - 2;
  // The first row holds the means, and the others the columns about them.
  const byColumn = transpose(values, size, size);
  const all = Array.from({ length: width + 1 }, (_, j) =>
    byColumn.subarray((j + 1) * size + 1, (j + 2) * size),
  );
  const means = new Float64Array(width).map((_, j) =>
    center ? center[j] + values[j + 1] / values[0] : 0,
  );
  const lengths = means.map((_, j) => Math.sqrt(dot(all[j], all[j])));
  const noise = lengths.map((length, j) => {
    const whole = Math.hypot(length, Math.sqrt(weight) * means[j]);
    return Number.EPSILON * (8 * Math.sqrt(width) * whole + 4 * Math.sqrt(rows) * length);
  });
  return { all, means, lengths, noise };
}

/** `triangle` is the factor of the `independent` columns. */
function* findDependents(
  { all, lengths, noise }: Columns,
  independent: readonly number[],
  triangle: Triangle,
): Steps<Basis['dependents']> {
  const dependents = [];
  for (let column = 0; column < lengths.length; column++) {
    if (independent.includes(column)) continue;
    yield;
    // A share within the noise would let the least norm trade a real weight for rounding errors.
    const mix = solveUpper(triangle, all[column].subarray(0, triangle.size)).map((share, i) =>
      Math.abs(share) * lengths[independent[i]] > noise[column] ? share : 0,
    );
    dependents.push({ column, mix });
  }
  return dependents;
}

/**
 * Spreads the weights of the independent columns over all, in place, to the least norm. The
 * predictions stay as they are, however roughly the spreading is worked out.
 */
export function* spreadWeights(
  { columns, dependents, means }: Basis,
  parameters: Float64Array,
): Steps<void> {
  if (dependents.length === 0) return;
  const mixes = dependents.map(({ mix }) => mix);
  const weights = Float64Array.from(columns, (j) => parameters[j + 1]);
  // With B the mixes, the dependents get (I + BᵀB)⁻¹ Bᵀw, which is also Bᵀ (I + BBᵀ)⁻¹ w.
  const alongMixes = (vector: Float64Array): Float64Array =>
    Float64Array.from(mixes, (mix) => dot(mix, vector));
  const across = columns.map((_, i) => Float64Array.from(mixes, (mix) => mix[i]));
  const taken =
    mixes.length <= columns.length
      ? yield* solveShifted(mixes, alongMixes(weights))
      : alongMixes(yield* solveShifted(across, weights));

  const changes = new Float64Array(columns.length);
  dependents.forEach(({ column, mix }, f) => {
    addScaled(changes, -taken[f], mix);
    parameters[column + 1] = taken[f];
    parameters[0] -= taken[f] * means[column];
  });
  columns.forEach((j, i) => {
    parameters[j + 1] += changes[i];
    parameters[0] -= changes[i] * means[j];
  });
}

/** The x of (I + G) x = b, where G is the Gram matrix of the vectors. */
function* solveShifted(vectors: readonly Float64Array[], b: Float64Array): Steps<Float64Array> {
  const size = vectors.length;
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    yield;
    for (let j = i; j < size; j++)
      matrix[i * size + j] = dot(vectors[i], vectors[j]) + Number(i === j);
  }
  return solveSymmetric(yield* cholesky(matrix, size), b);
}
