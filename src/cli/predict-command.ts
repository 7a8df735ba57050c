import { Command } from 'commander';
import { FitkitError } from '../base/errors.js';
import { toTable } from '../data/table.js';
import { wait } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import type { Write } from '../node/atomic-file.js';
import { loadModel } from '../node/model-files.js';
import { predictAll } from '../node/predictions.js';
import type { PredictionOptions } from '../node/predictions.js';
import { csvWriter, separatorFor } from '../node/table-files.js';
import type { TableWriter } from '../node/table-files.js';
import { addClusterFlags, requireOutput, withCluster } from './cluster.js';
import type { ClusterFlags } from './cluster.js';
import { addDataFlags } from './data-flags.js';
import type { DataFlags } from './data-flags.js';
import { readNames, readPath } from './flags.js';
import { formatByName, openData } from './open-data.js';
import { checkOutputs, withOutput, withOutputBar } from './output.js';
import { reportTo, withBar } from './terminal.js';

interface PredictFlags
  extends DataFlags, ClusterFlags, Pick<PredictionOptions, 'keep' | 'probabilities'> {
  readonly output?: string;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  fitkit predict model.json new-customers.csv
  fitkit predict model.json 'clicks/*.csv.gz' --keep id --probabilities --output scored.csv
  cat rows.csv | fitkit predict model.json - --json`;

const isNamedJson = (path: string): boolean => /\.json(\.gz)?$/i.test(path);

export function createPredictCommand(signal: AbortSignal): Command {
  const command = new Command('predict')
    .summary('apply a saved model to a file')
    .description(
      'Writes CSV with a prediction for each row, in order. Columns are matched by name.',
    )
    .argument('<model>', 'a file from "fitkit train --save" or from saveModel', readPath)
    .argument('<data>', 'a file, a folder or a pattern; - is standard input', readPath)
    .option('--output <file>', 'where to write (default: standard output)', readPath)
    .option('--keep <columns>', 'columns to write before the prediction, between commas', readNames)
    .option('--probabilities', 'also write the probability of each class')
    .option('--json', 'write a JSON array with an object for each row')
    .option('--label <column>', 'a column to leave out, for a model that knows no names');
  return addClusterFlags(addDataFlags(command))
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Run "fitkit predict --help" for the flags.')
    .action((model: string, path: string, flags: PredictFlags) =>
      runPredict(model, path, flags, signal),
    );
}

async function runPredict(
  saved: string,
  path: string,
  flags: PredictFlags,
  signal: AbortSignal,
): Promise<void> {
  const { master, keep, probabilities } = flags;
  if (master !== undefined && flags.json) {
    throw new FitkitError('invalid-option', 'On Spark the executors write CSV. Leave --json out.');
  }
  const folder = master === undefined ? '' : requireOutput(flags.output);
  await checkOutputs([flags.output], [saved, path]);
  if (isNamedJson(path) && formatByName(saved)) {
    const cure = 'The model comes first: fitkit predict <model> <data>.';
    throw new FitkitError('invalid-option', `${saved} is no saved model. ${cure}`);
  }
  const model = await loadModel(saved);
  await withCluster(flags, signal, async (engine) => {
    if (!engine) return predictHere(model, path, flags, signal);
    const { source } = await openData(path, flags, { engine, signal });
    const job = { model, source, keep, probabilities, signal, who: 'predict' };
    await withBar('Predicting', (advance) =>
      engine.writePredictions({ ...job, onProgress: reportTo(advance) }, folder),
    );
  });
}

async function predictHere(
  model: AnyEstimator,
  path: string,
  flags: PredictFlags,
  signal: AbortSignal,
): Promise<void> {
  const { output, keep, probabilities, json = isNamedJson(output ?? '') } = flags;
  const job = {
    model,
    source: (await openData(path, flags)).source,
    keep,
    probabilities,
    who: 'predict',
  };
  await withOutput(output, signal, async (write) => {
    const writer = json ? jsonWriter(write) : csvWriter(write, separatorFor(output));
    await withOutputBar(output, 'Predicting', (advance) =>
      solveAsync(predictAll({ ...job, onProgress: reportTo(advance) }, writer), { signal }),
    );
    if (json) await write('\n]\n');
  });
}

/** Writes all of an array but its end. */
function jsonWriter(write: Write): TableWriter {
  let lead = '[\n';
  return function* (part) {
    const lines = toTable(part)
      .toRecords()
      .map((record) => JSON.stringify(record));
    yield* wait(write(lead + lines.join(',\n')));
    lead = ',\n';
  };
}
