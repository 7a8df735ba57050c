/** How far a fit has come. */
export interface Progress {
  /** The iteration that has just ended, from 1. It is 0 while a starting point is being chosen. */
  readonly iteration: number;
  /** An estimate of the share of the work that is done. It never falls, and ends at 1. */
  readonly fraction: number;
  /** The loss so far, or NaN for a model that has none. */
  readonly loss: number;
}

/** Where a solver reports its progress. */
export type Report = (progress: Progress) => void;

/** For work whose progress is of no interest. */
export const reportNothing: Report = () => undefined;

/** A report for one stage of a fit, whose own fractions span `from` to `to` of the whole. */
export function stageOf(report: Report, from: number, to: number): Report {
  return (progress) => {
    const fraction = progress.fraction === 1 ? to : from + (to - from) * progress.fraction;
    report({ ...progress, fraction: Math.min(to, fraction) });
  };
}

/** Reports the last loss of a history. Most solvers end long before their limit, so it creeps up too. */
export function reportIteration(report: Report, history: readonly number[], limit: number): void {
  const iteration = history.length;
  const fraction = Math.max(iteration / limit, iteration / (iteration + 20));
  report({ iteration, fraction, loss: history[iteration - 1] });
}
