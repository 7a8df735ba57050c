// What PCA, TruncatedSVD and `svd` share: their options, and the choice of a method.
import { sumOf, tooLarge } from '../base/arrays.js';
import type { CountOrShare } from '../base/count-or-share.js';
import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { showCount } from '../base/show.js';
import type { Solver } from '../engine/pass.js';
import type { Report } from '../engine/progress.js';
import { findBySketch, findExactly, fixSigns } from '../linalg/singular.js';
import type { Operand, Singular } from '../linalg/singular.js';
import { sumSquares } from '../statistics/moments.js';
import type { Moments } from '../statistics/moments.js';

/** How singular values are found. */
export interface AxesSolverOptions {
  /**
   * `'exact'` takes rows x columns² and up to 5,000 columns; `'randomized'` takes rows x columns x components
   * for each iteration. `'auto'`, the default, is exact up to 1,000 columns, or for a quarter of all components.
   */
  solver: 'auto' | 'exact' | 'randomized';
  /** The most iterations of the randomised solver. Default 7. Values that lie close together need more. */
  iterations: number;
  /** The seed of the randomised solver. Default 0. */
  seed: number;
}

export const SOLVER_OPTIONS: OptionDeclarations<AxesSolverOptions> = {
  solver: option.oneOf(['auto', 'exact', 'randomized'], { default: 'auto' }),
  iterations: option.integer({ min: 0, default: 7 }),
  seed: option.integer({ default: 0 }),
};

/** The trust that keeps ten digits of a variance, and seldom takes a second pass. */
export const USUAL_TRUST = 1e-6;

/** The randomised solver follows so many more directions than are wanted. */
const SPARE = 10;
const MOST_SKETCH_VALUES = 2 ** 26;

interface AxesRequest extends AxesSolverOptions {
  /** A count, or a share of `total`. */
  readonly wanted: CountOrShare;
  /** The sum of all squared singular values. */
  readonly total: number;
  /** How many there are. */
  readonly most: number;
  readonly trust: number;
  readonly report: Report;
}

/** The population variances of all columns together. */
export function sumVariances({ deviations }: Moments): number {
  return sumOf(deviations.map((deviation) => deviation ** 2));
}

export function checkComponents(
  components: CountOrShare | undefined,
  { rows, columns }: { rows: number; columns: number },
  who: string,
): void {
  if (typeof components !== 'number' || components <= Math.min(rows, columns)) return;
  const bound = rows < columns ? showCount(rows, 'row') : showCount(columns, 'column');
  throw invalidOption(who, `components is ${components}, but x has only ${bound}. Lower it.`);
}

/** The fewest values that have a share of the total, or one more than there are. */
export function countForShare(squares: Float64Array, fraction: number, total: number): number {
  let [count, sum] = [1, squares[0]];
  while (count <= squares.length && sum < fraction * total * (1 - 1e-12))
    sum += squares.at(count++) ?? 0;
  return count;
}

/** Whether the exact method is taken for any number of components. */
export function isSurelyExact({ solver }: AxesSolverOptions, columns: number): boolean {
  return solver === 'exact' || (solver === 'auto' && columns <= 1000);
}

/** The axes of the rows as they are, without centring. By default, all of them. */
export function findPlainAxes(
  operand: Pick<Operand, 'data' | 'who'>,
  moments: Moments,
  request: Omit<AxesRequest, 'wanted' | 'total' | 'most'> & { readonly components?: CountOrShare },
): Solver<Singular> {
  const most = Math.min(operand.data.rows, operand.data.columns);
  const wanted = request.components ?? most;
  return findAxes(operand, { ...request, wanted, total: sumSquares(moments), most });
}

/** The leading singular values and their axes, by the method that suits the request. */
export function* findAxes(operand: Operand, request: AxesRequest): Solver<Singular> {
  const { columns } = operand.data;
  const { wanted, total, most, trust, solver } = request;
  const count = (squares: Float64Array): number =>
    Math.min(
      most,
      typeof wanted === 'number' ? wanted : countForShare(squares, wanted.fraction, total),
    );
  const advance = (fraction: number): void => {
    request.report({ iteration: 0, fraction: 0.9 * fraction, loss: NaN });
  };
  // For a share, the count is doubled until that is reached.
  for (let guess = typeof wanted === 'number' ? wanted : 2 * SPARE; ; guess *= 2) {
    const size = Math.min(guess + SPARE, most);
    const isExact = isSurelyExact(request, columns) || (solver === 'auto' && 4 * size >= columns);
    if (!isExact && size * columns > MOST_SKETCH_VALUES) {
      throw tooLarge(
        `${operand.who}: ${size} components of ${columns} columns`,
        8 * size * columns,
      );
    }
    const found = yield* isExact
      ? findExactly(operand, { count, trust })
      : findBySketch(operand, { count, trust }, { ...request, size, advance });
    const isEnough =
      isExact || size === most || count(found.values.map((value) => value * value)) <= guess;
    if (isEnough) return { values: found.values, axes: fixSigns(found.axes, columns) };
  }
}
