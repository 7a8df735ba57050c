import { invalidOption } from '../base/errors.js';
import type { Solver } from '../engine/pass.js';
import { stageOf } from '../engine/progress.js';
import type { Training } from '../estimator/fit.js';
import { countOutputs } from './classifier.js';
import type { ClassifierOptions, ClassifierState } from './classifier.js';
import { runCocoa } from './cocoa.js';
import type { HingeMinimum } from './cocoa.js';
import { allocateParameters, warnIfUnfinished } from './linear-state.js';
import type { HingeProblem } from './sdca-task.js';
import { withSeveralClasses } from './targets.js';

/** The options of `SVM`. */
export interface SVMOptions extends ClassifierOptions {
  /** λ, the factor on ½‖w‖², above 0. By default 1 / rows, which is LIBLINEAR's C = 1. */
  regularization?: number;
  /** The most rounds. Default 1,000. */
  iterations: number;
  /** The steps, of one row each, that a block takes in a round. By default, one pass over it. */
  localIterations?: number;
  /** How many blocks work side by side. By default one for each 67 million stored values. */
  blocks?: number;
  /** A factor on each round's change. Default 1, which is the most for `'add'`. */
  stepsize: number;
  /** Whether the blocks' changes are added (CoCoA+, the default) or averaged (CoCoA, as FlinkML). */
  aggregation: 'add' | 'average';
  /** Stop at this relative duality gap. Default 0.001. */
  convergenceThreshold: number;
  /** With two classes, the second is predicted above this score. Default 0. It needs no new fit. */
  thresholdValue: number;
  /** Whether to predict the score, or the highest score, instead of a class. It needs no new fit. */
  outputDecisionFunction: boolean;
  /** The seed of the order of the steps. Default 0. */
  seed: number;
}

export interface SVMState extends ClassifierState {
  readonly gap?: number;
}

/** More blocks can need many times the rounds, so the default is as few as memory allows. */
const BLOCK_VALUES = 2 ** 26;

/** Dual ascent gets so many rounds before Newton's method is tried. */
const PATIENT_ROUNDS = 100;

/** The whole of `SVM.fit`: one problem for two classes, and otherwise each class against the rest. */
export function* solveSVM(training: Training<SVMOptions, SVMState>): Solver<SVMState> {
  const { options, who, report } = training;
  const { data, classes, weight } = yield* withSeveralClasses(training, options.classWeight);
  const outputs = countOutputs(classes);
  const parameters = allocateParameters(data.columns, outputs, who);
  const values = data.rows * (data.valuesPerRow + 1);
  const wanted = options.blocks ?? Math.ceil(values / BLOCK_VALUES);
  const least = Math.max(Math.ceil(values / data.mostValues), data.partitions ?? 1);
  const count = Math.min(data.rows, Math.max(wanted, least));
  const problem = {
    weight,
    who,
    seed: options.seed,
    steps: options.localIterations,
    // Blocks that memory or a cluster has forced on it make rounds both slow and many.
    patience: count > wanted ? 1 : PATIENT_ROUNDS,
    lead: Number(options.fitIntercept),
    ...planAggregation(options, count, who),
    data: data.recut({ count, isRevisited: true }),
    regularization: options.regularization ?? 1 / weight,
  };
  const stopping = { iterations: options.iterations, threshold: options.convergenceThreshold };

  const found: HingeMinimum[] = [];
  for (let k = 0; k < outputs; k++) {
    const stage = stageOf(report, k / outputs, (k + 1) / outputs);
    found.push(yield* runCocoa({ ...problem, positive: outputs === 1 ? 1 : k }, stopping, stage));
    parameters.set(found[k].point, k * (data.columns + 1));
  }
  const gap = found.reduce((most, one) => Math.max(most, one.gap), 0);
  const state = {
    parameters,
    classes,
    gap,
    converged: gap <= stopping.threshold,
    history: addHistories(found),
  };
  const cure = `Scale the columns with a StandardScaler, or raise iterations${count > 1 ? ' or lower blocks' : ''}.`;
  warnIfUnfinished(state, training, `The duality gap is ${gap.toPrecision(2)}. ${cure}`);
  return state;
}

/** If a share γ of each of K changes is kept, a block that overrates its own by γK is always safe. */
function planAggregation(
  { aggregation, stepsize }: SVMOptions,
  blocks: number,
  who: string,
): Pick<HingeProblem, 'kept' | 'caution'> {
  const most = aggregation === 'add' ? 1 : blocks;
  const kept = stepsize / most;
  if (kept <= 1) return { kept, caution: Math.max(1, kept * blocks) };
  throw invalidOption(
    who,
    `stepsize ${stepsize} would take the dual variables out of range. Lower it to ${most}.`,
  );
}

/** The sum of the problems' objectives. One that has ended keeps its last. */
function addHistories(found: readonly HingeMinimum[]): Float64Array {
  const length = found.reduce((most, { history }) => Math.max(most, history.length), 0);
  return new Float64Array(length).map((_, round) =>
    found.reduce((sum, { history }) => sum + history[Math.min(round, history.length - 1)], 0),
  );
}
