import { Command, InvalidArgumentError, Option } from 'commander';
import { addClusterFlags } from './cluster.js';
import { addDataFlags } from './data-flags.js';
import { readCount, readInteger, readNames, readPath, THREADS } from './flags.js';
import { MODELS, SCORES } from './models.js';
import { runTrain } from './train-job.js';
import type { TrainFlags } from './train-job.js';

const EXAMPLES = `
Examples:
  fitkit train logistic-regression customers.csv --label churned --save model.json
  fitkit train ridge 'sales/*.parquet' --label price --set regularization=0.1 --metric rmse --json
  fitkit train svm a1a --folds 10
  fitkit train kmeans customers.csv --features seats,spend --set k=4
  fitkit train svm 'hdfs://host/clicks/*.csv' --label clicked --master spark://host:7077`;

/** A value is JSON if it can be, and otherwise text. */
function readSetting(text: string, earlier?: object): object {
  const [, name, value] = /^([\w-]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be an option and a value, such as k=3.');
  try {
    return { ...earlier, [name]: JSON.parse(value) as unknown };
  } catch {
    return { ...earlier, [name]: value };
  }
}

function readFolds(text: string): number {
  if (text === '0' || readCount(text) > 1) return Number(text);
  throw new InvalidArgumentError('It must be at least 2, or 0 for no cross-validation.');
}

export function createTrainCommand(signal: AbortSignal): Command {
  const command = new Command('train')
    .summary('fit a model to a file, and cross-validate it')
    .description(
      'Fits a model and prints its cross-validated score. The columns of a table are vectorised and scaled first.',
    )
    .argument('<model>', [...MODELS.keys()].join(', '))
    .argument('<data>', 'CSV, LibSVM, Parquet or Arrow: a file, a folder or a pattern', readPath)
    .option('--label <column>', 'the column to predict')
    .option(
      '--features <columns>',
      'those to learn from, between commas (default: all others)',
      readNames,
    )
    .option('--drop-unlabeled', 'leave out the rows whose label is a gap')
    .option('--set <option=value>', 'an option of the model; repeat it for more', readSetting)
    .option('--folds <count>', 'how many folds, or 0 for none', readFolds, 5)
    .addOption(
      new Option('--metric <name>', 'the score (default: by the model)').choices(
        Object.keys(SCORES),
      ),
    )
    .option('--seed <number>', 'the seed of the folds (default: 0)', readInteger)
    .option('--save <file>', 'where to save the model', readPath)
    .option('--plot <file>', 'also draw how the model has done, as SVG', readPath)
    .option('--json', 'print the result as JSON')
    .addOption(THREADS);
  return addClusterFlags(addDataFlags(command))
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Run "fitkit train --help" for the flags.')
    .action((model: string, path: string, flags: TrainFlags) =>
      runTrain(model, path, flags, signal),
    );
}
