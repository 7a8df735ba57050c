#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { FitkitError } from '../base/errors.js';
import { systemCode } from '../node/file-errors.js';
import { createConvertCommand } from './convert-command.js';
import { speakOfFlags } from './data-flags.js';
import { createKMeansCommand } from './kmeans-command.js';
import { createPredictCommand } from './predict-command.js';
import { say } from './terminal.js';
import { createTrainCommand } from './train-command.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

// The first signal cancels the work, which removes any temporary file. A second ends the process.
const cancellation = new AbortController();
for (const [name, exitCode] of [
  ['SIGHUP', 129],
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const) {
  process.once(name, () => {
    process.exitCode = exitCode;
    cancellation.abort();
  });
}

// Writers are told of a failed write themselves. Without a listener it would also be a crash.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

function fail(error: unknown): void {
  // A write may be stuck on a full pipe, and would keep the process alive.
  if (cancellation.signal.aborted) process.exit();
  // Whoever was reading, such as `head`, has all that they want.
  if (systemCode(error instanceof FitkitError ? error.cause : error) === 'EPIPE') return;
  if (!(error instanceof FitkitError)) throw error;
  say(`fitkit: ${speakOfFlags(error.message)}`);
  process.exitCode = 1;
}

// Flink takes its flags with one dash as well as two.
const words = process.argv.map((word) =>
  word.replace(/^-(k|points|centroids|iterations|output)$/, '--$1'),
);

new Command('fitkit')
  .description('Machine learning at native speed.')
  .version(version)
  .addCommand(createTrainCommand(cancellation.signal))
  .addCommand(createPredictCommand(cancellation.signal))
  .addCommand(createConvertCommand(cancellation.signal))
  .addCommand(createKMeansCommand(cancellation.signal))
  .parseAsync(words)
  .catch(fail)
  // Input that was not read to its end would keep the process alive.
  .finally(() => process.stdin.destroy());
