import { Command, Option } from 'commander';
import { runConvert } from './convert-job.js';
import type { ConvertFlags } from './convert-job.js';
import { addDataFlags } from './data-flags.js';
import { readNames, readPath } from './flags.js';

const EXAMPLES = `
Examples:
  fitkit convert iris.csv iris.libsvm --label species
  fitkit convert a1a a1a.csv
  fitkit convert export.txt clean.csv --date-order day-first`;

export function createConvertCommand(signal: AbortSignal): Command {
  const command = new Command('convert')
    .summary('convert between CSV and LibSVM')
    .description(
      'Writes CSV or LibSVM from any format that can be read. For LibSVM, classes that are text are numbered from 1, in order.',
    )
    .argument('<input>', 'a file, a folder or a pattern; - is standard input', readPath)
    .argument('<output>', 'a file; - is standard output', readPath)
    .addOption(
      new Option(
        '--to <format>',
        "what to write (default: by the output's name, or else the other one)",
      ).choices(['csv', 'libsvm']),
    )
    .option('--label <column>', 'the column of the labels (default: label)')
    .option('--features <columns>', 'the other columns, between commas (default: all)', readNames)
    .option('--json', 'print what was done as JSON');
  return addDataFlags(command)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Run "fitkit convert --help" for the flags.')
    .action((input: string, output: string, flags: ConvertFlags) =>
      runConvert(input, output, flags, signal),
    );
}
