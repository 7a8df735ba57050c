// How an estimator prints: as the call that would make it, and then the main things that it has learned.
import { brief, outline } from '../base/brief.js';
import type { OptionValues } from '../base/options.js';
import { showCount } from '../base/show.js';

/** The public members that are printed, of those that a model has. Its large ones are left out. */
const PRINTED = `classes clusterSizes cost weights intercept means deviations minimums maximums fillValues
  treatments vocabulary users items explainedVarianceRatio featureImportances outOfBagScore iterationsRun converged`;

/** Such as `KMeans({ k: 3 })`. Only the options that the user chose are listed, but all of those. */
export function printCall(type: string, given: OptionValues): string {
  const options = Object.entries(given).map(([name, value]) => `${name}: ${brief(value)}`);
  return options.length > 0 ? `${type}({ ${options.join(', ')} })` : `${type}()`;
}

export function printFitted(call: string, columns: number, model: object): string {
  const lines = PRINTED.split(/\s+/)
    .filter((name) => name in model)
    .map((name) => `${name}: ${brief(model[name as keyof object])}`);
  return outline(`${call}, fitted on ${showCount(columns, 'column')}`, lines);
}
