// Exact least squares, with an optional l2 term, for up to about a thousand columns.
import { productError } from '../base/double-double.js';
import type { TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { findScatter } from '../linalg/gramian.js';
import { absorbRows, mergeTriangles } from '../linalg/householder.js';
import { addOuter, offsetsFrom } from '../linalg/scatter.js';
import type { Scatter } from '../linalg/scatter.js';
import { cholesky, solveSymmetric, solveUpper } from '../linalg/triangle.js';
import type { Triangle } from '../linalg/triangle.js';
import { dot } from '../linalg/vectors.js';
import type { Objective } from '../optimization/objective.js';
import { findBasis, spreadWeights } from './basis.js';
import type { Basis, Factor } from './basis.js';
import { factorTask, residualTask } from './factor-tasks.js';
import type { FactorFrame, Residuals } from './factor-tasks.js';
import type { LinearState } from './linear-state.js';
import type { Survey } from './survey.js';

/** A solution, with what it was found from. */
export interface Solution extends LinearState {
  readonly factor: Factor;
  /** Σ w r², with the l2 term if there is one. */
  readonly squares: number;
}

/** The Gram matrix loses as many digits as the inflation has. Beyond this, orthogonal steps are used. */
const MOST_GRAM_INFLATION = 1e6;
/** Refining costs several times the Gram pass, so large data skips it if 12 digits are right anyway. */
const MOST_UNREFINED_INFLATION = 1e3;
const ALWAYS_REFINED_VALUES = 2 ** 19;
const MOST_REFINEMENTS = 8;

/** Solves by the normal equations if those are well conditioned, and by an orthogonal factor if not. */
export function* solveExactly(
  objective: Objective,
  { targets, scatter }: Survey,
): Solver<Solution> {
  const { data, frame, weight, l2 } = objective;
  const targetCenter = frame.hasIntercept ? targets.mean : 0;
  const message = { ...frame, targetCenter };
  const about = { center: frame.center, targetCenter, rows: targets.rows, weight };
  const size = data.columns + 2;

  if (l2 > 0 || targets.rows > data.columns) {
    const gram = gramIn(message, scatter ?? (yield* findScatter(data)));
    for (let j = 1; j < size - 1; j++) gram[j * size + j] += l2 * weight;
    const factor = { ...about, triangle: yield* cholesky(gram, size) };
    const basis = hasLostColumn(factor.triangle, gram) ? undefined : yield* findBasis(factor);
    if (basis && basis.inflation <= MOST_GRAM_INFLATION)
      return yield* solveFactor(factor, basis, objective);
  }
  const factor = { ...about, triangle: yield* pass(data, factorTask, message) };
  if (l2 > 0) {
    const penalty = new Float64Array(data.columns * size);
    for (let j = 0; j < data.columns; j++) penalty[j * size + j + 1] = Math.sqrt(l2 * weight);
    absorbRows(factor.triangle, penalty, data.columns, size);
  }
  return yield* solveFactor(factor, yield* findBasis(factor), objective);
}

/** The upper triangle of the Gram matrix of the rows (1, x − center, y − targetCenter). */
function gramIn(
  { hasIntercept, center, targetCenter }: FactorFrame,
  scatter: Scatter,
): Float64Array {
  const width = scatter.center.length;
  const point = scatter.center.map((_, j) => (j < width - 1 ? (center?.[j] ?? 0) : targetCenter));
  const gram = new Float64Array((width + 1) ** 2);
  for (let j = 0; j < width; j++) {
    gram.set(scatter.gram.subarray(j * width, (j + 1) * width), (j + 1) * (width + 1) + 1);
  }
  addOuter(
    gram,
    scatter.weight,
    Float64Array.of(Number(hasIntercept), ...offsetsFrom(scatter, point)),
  );
  return gram;
}

/** Takes a batch into the factor of earlier ones. Those are gone, so the solution is not refined. */
export function* solveWithBatch(
  earlier: Factor,
  data: TargetData,
  { targets }: Survey,
): Solver<Solution> {
  const { center, targetCenter } = earlier;
  const frame = { hasIntercept: center !== undefined, center, targetCenter };
  const factor = {
    ...earlier,
    triangle: mergeTriangles(yield* pass(data, factorTask, frame), earlier.triangle),
    rows: earlier.rows + targets.rows,
    weight: earlier.weight + targets.weight,
  };
  return yield* solveFactor(factor, yield* findBasis(factor));
}

/** Whether Cholesky's method has given up on a column that is not all zeros. */
function hasLostColumn({ size, values }: Triangle, gram: Float64Array): boolean {
  for (let j = 1; j < size - 1; j++)
    if (values[j * size + j] === 0 && gram[j * size + j] > 0) return true;
  return false;
}

/** The solution that a factor holds. With the `objective`, whose rows are then at hand, it may be refined. */
function* solveFactor(factor: Factor, basis: Basis, objective?: Objective): Solver<Solution> {
  const { size, values } = factor.triangle;
  const parameters = new Float64Array(size - 1);
  const targetMean = factor.center ? factor.targetCenter + values[size - 1] / values[0] : 0;
  addStep(parameters, basis, solveUpper(basis.triangle, basis.targets), targetMean);

  const isClose = basis.rest < 1e-6 * dot(basis.targets, basis.targets);
  const isWorthRefining = ({ rows, columns }: TargetData): boolean =>
    rows * columns <= ALWAYS_REFINED_VALUES ||
    basis.inflation > MOST_UNREFINED_INFLATION ||
    isClose;
  const squares =
    objective && isWorthRefining(objective.data)
      ? yield* refine(parameters, basis, objective)
      : basis.rest;
  yield* spreadWeights(basis, parameters);
  return {
    parameters,
    factor,
    squares,
    converged: true,
    history: Float64Array.of(squares / factor.weight / 2),
  };
}

/** Adds a step of the independent weights, and one of the prediction at the means. */
function addStep(
  parameters: Float64Array,
  { columns, means }: Basis,
  step: Float64Array,
  atMeans: number,
): void {
  let change = atMeans;
  columns.forEach((j, i) => {
    parameters[j + 1] += step[i];
    change -= step[i] * means[j];
  });
  parameters[0] += change;
}

/**
 * Corrects the parameters in place, from residuals of twice the usual precision, until they are what
 * exact arithmetic would give. Returns the sum of squares.
 */
function* refine(parameters: Float64Array, basis: Basis, objective: Objective): Solver<number> {
  const { data, frame, weight, l2 } = objective;
  const sizeOf = (at: (j: number, i: number) => number): number =>
    basis.columns.reduce((most, j, i) => Math.max(most, Math.abs(at(j, i)) * basis.lengths[j]), 0);
  for (let round = 1, lastChange = Infinity; ; round++) {
    const sums = yield* pass(data, residualTask, { parameters: parameters.slice() });
    const squares = sums.squares + l2 * weight * dot(parameters, parameters, 1, 1, data.columns);
    const pulls = Float64Array.from(
      basis.columns,
      (j) => centeredPull(sums, j, basis.means[j]) - l2 * weight * parameters[j + 1],
    );
    const step = solveSymmetric(basis.triangle, pulls);
    const change = sizeOf((_, i) => step[i]);
    if (!(change < lastChange)) return squares;

    const atMeans = frame.hasIntercept ? (sums.high[0] + sums.low[0]) / weight : 0;
    addStep(parameters, basis, step, atMeans);
    const left = change * basis.inflation * data.columns * Number.EPSILON;
    if (left <= 1e-20 * sizeOf((j) => parameters[j + 1]) || round === MOST_REFINEMENTS) {
      return Math.max(0, squares - dot(step, pulls) - weight * atMeans * atMeans);
    }
    lastChange = change / 2;
  }
}

/** Σ w r (x − mean). The two terms nearly cancel, so their low parts matter. */
function centeredPull({ high, low }: Residuals, j: number, mean: number): number {
  const product = mean * high[0];
  return (
    high[j + 1] - product + (low[j + 1] - productError(mean, high[0], product) - mean * low[0])
  );
}
