import { showCount } from '../base/show.js';
import { toMetric } from '../distance/metric-option.js';
import type { Solver } from '../engine/pass.js';
import { stageOf } from '../engine/progress.js';
import type { Training } from '../estimator/fit.js';
import type { KMeansOptions } from './kmeans-options.js';
import type { KMeansState } from './kmeans-state.js';
import { descend } from './lloyd.js';
import type { Descent } from './lloyd.js';
import { createProblem } from './problem.js';
import { checkEnoughRows, chooseStart, readGivenStart, readK } from './start.js';

type KMeansTraining = Training<KMeansOptions, KMeansState>;

/** The whole of `KMeans.fit`: for each restart, choose a start and descend; keep the best. */
export function* solveKMeans(training: KMeansTraining): Solver<KMeansState> {
  const { data, options, who } = training;
  checkEnoughRows(data.rows, options.k, who);
  const k = readK(options, data.columns, who);
  const given = readGivenStart(options, who);
  const problem = yield* createProblem(data, k, toMetric(options.distanceMetric), who);
  const shift = options.convergenceThreshold * problem.meanVariance;
  const stopping = { iterations: options.iterations, shift };

  const isSettled = given !== undefined && !options.refine;
  const restarts = isSettled ? 1 : options.restarts;
  const startShare = isSettled ? 0 : 0.5;
  function* run(restart: number): Solver<Descent> {
    const whole = stageOf(training.report, restart / restarts, (restart + 1) / restarts);
    const report = stageOf(whole, 0, startShare);
    const start = yield* chooseStart(problem, { options, given, restart, report });
    return yield* descend(problem, start, stopping, stageOf(whole, startShare, 1));
  }

  let best = yield* run(0);
  for (let restart = 1; restart < restarts; restart++) {
    const descent = yield* run(restart);
    if (descent.assignment.cost < best.assignment.cost) best = descent;
  }
  warnOfTrouble(best, training);
  const { centroids, sizes, weights, cost } = best.assignment;
  const [history, { converged }] = [Float64Array.from(best.history), best];
  return { centroids, sizes, weights, cost, iterationsRun: history.length, converged, history };
}

function warnOfTrouble({ assignment, converged }: Descent, training: KMeansTraining): void {
  const { options, given, warn } = training;
  const filled = assignment.k - assignment.emptyClusters.length;
  if (converged && filled < assignment.k) {
    warn(
      `k is ${assignment.k}, but x has only ${showCount(filled, 'distinct point')}, so some ` +
        'clusters are empty. Lower k.',
    );
  }
  if (!converged && given.iterations === undefined) {
    warn(
      `the centroids were still moving after ${options.iterations} iterations. ` +
        'Raise iterations, or convergenceThreshold.',
    );
  }
}
