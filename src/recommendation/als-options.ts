import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';

/** The options of {@link ALS}. */
export interface ALSOptions {
  /** The length of each user's and item's vector, up to 1,000. Default 10. */
  numFactors: number;
  /** The penalty on a vector's squared length, for each of its ratings. Default 0.1. */
  lambda: number;
  /** How many times both sides are solved for. All are run. Default 10. */
  iterations: number;
  /** Whether a prediction adds the global mean and a user's and an item's bias. Default: not `implicit`. */
  biases: boolean;
  /** The penalty on a squared bias, which counts like that many ratings at the mean. Default 5. */
  shrinkage: number;
  /** Whether ratings are amounts of use, such as plays, rather than scores. Default false. */
  implicit: boolean;
  /** With `implicit`, a rating r has the confidence 1 + alpha × |r|. Default 1. */
  alpha: number;
  /** Whether every factor must be at least 0. Biases stay free. Default false. */
  nonNegative: boolean;
  /**
   * How a vector is found: exactly, or by three steps from the last one. `'auto'`, the default, takes
   * the steps beyond 16 factors, but ends a fit of explicit ratings with the exact users.
   */
  solver: 'auto' | 'exact' | 'conjugate-gradient';
  /** What an unknown user or item gets. Default `'baseline'`. A setter changes it at once. */
  coldStart: 'baseline' | 'nan' | 'error';
  /** The least number of blocks for each side, if it has that many members. It changes no factor. */
  blocks?: number;
  /** The folder to which the ratings of a source spill, in the place of its own. Ratings that are in memory never do. */
  temporaryPath?: string;
  /** The seed of the starting factors. Default 0. */
  seed: number;
}

export const ALS_OPTIONS: OptionDeclarations<ALSOptions> = {
  numFactors: /* @__PURE__ */ option.integer({ min: 1, max: 1000, default: 10 }),
  lambda: /* @__PURE__ */ option.number({ min: 0, default: 0.1 }),
  iterations: /* @__PURE__ */ option.integer({ min: 1, default: 10 }),
  biases: {
    check: (value, name, who) => option.boolean().check(value, name, who),
    defaultFrom: ({ implicit }) => !implicit,
  },
  shrinkage: /* @__PURE__ */ option.number({ min: 0, default: 5 }),
  implicit: /* @__PURE__ */ option.boolean({ default: false }),
  alpha: /* @__PURE__ */ option.number({ min: 0, default: 1 }),
  nonNegative: /* @__PURE__ */ option.boolean({ default: false }),
  solver: /* @__PURE__ */ option.oneOf(['auto', 'exact', 'conjugate-gradient'], {
    default: 'auto',
  }),
  coldStart: /* @__PURE__ */ option.oneOf(['baseline', 'nan', 'error'], {
    default: 'baseline',
    live: true,
  }),
  blocks: /* @__PURE__ */ option.integer({ min: 1 }),
  temporaryPath: /* @__PURE__ */ option.custom(
    'the path of a folder',
    (value) => typeof value === 'string' && value !== '',
  ),
  seed: /* @__PURE__ */ option.integer({ default: 0 }),
};

/** Up to this many factors, solving exactly is about as quick as three steps. */
const MOST_SOLVED_EXACTLY = 16;

/** Throws if options contradict each other. */
export function checkTogether(options: Readonly<ALSOptions>, who: string): void {
  if (options.implicit && options.biases) {
    throw invalidOption(who, 'an implicit model has no biases. Leave biases out.');
  }
  if (options.nonNegative && options.solver === 'conjugate-gradient') {
    throw invalidOption(who, "nonNegative needs the exact solver. Leave solver at 'auto'.");
  }
}

/** Whether vectors are found by conjugate gradient. `isLast` is for the half-step that ends a fit. */
export function takesSteps(options: ALSOptions, isLast = false): boolean {
  const { solver, implicit, nonNegative, numFactors } = options;
  if (solver !== 'auto') return solver === 'conjugate-gradient';
  return (implicit || !isLast) && !nonNegative && numFactors > MOST_SOLVED_EXACTLY;
}
