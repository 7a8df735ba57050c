// The flags that move a command to Spark.
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { FitkitError } from '../base/errors.js';
import type { Connection } from '../spark/engine.js';
import { say } from './terminal.js';

export interface ClusterFlags {
  readonly master?: string;
  readonly conf?: Readonly<Record<string, string>>;
  readonly nodePath?: string;
}

/** Where a command runs, and what stops it. */
export interface Far {
  readonly engine?: Connection;
  readonly signal: AbortSignal;
}

export function addClusterFlags(command: Command): Command {
  return command
    .optionsGroup('On Spark:')
    .option('--master <address>', 'run on this cluster, such as spark://host:7077 or yarn')
    .option(
      '--conf <property=value>',
      "one of Spark's properties; repeat it for more",
      readProperty,
    )
    .option('--node-path <file>', 'Node on the executors');
}

function readProperty(text: string, earlier?: ClusterFlags['conf']): ClusterFlags['conf'] {
  const [, name, value] = /^(spark\.[^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (name) return { ...earlier, [name]: value };
  throw new InvalidArgumentError('It must be like spark.executor.memory=4g.');
}

/** Runs `work` with an engine if there is a master, and closes that afterwards. */
export async function withCluster<Result>(
  { master, conf, nodePath }: ClusterFlags,
  signal: AbortSignal,
  work: (engine?: Connection) => Promise<Result>,
): Promise<Result> {
  if (master === undefined && (conf ?? nodePath) !== undefined) {
    throw new FitkitError(
      'invalid-option',
      '--conf and --node-path are for Spark. Pass --master too.',
    );
  }
  if (master === undefined) return work();
  if (process.stderr.isTTY) say(`Connecting to ${master}…`);
  const { Connection } = await import('../spark/engine.js');
  const engine = await Connection.connect({ master, conf, nodePath, signal });
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}

/** The folder that executors are to write. */
export function requireOutput(output: string | undefined, otherwise = ''): string {
  if (output !== undefined && output !== '-') return output;
  throw new FitkitError(
    'invalid-option',
    `On Spark the executors write the lines. Name a folder for them with --output${otherwise}.`,
  );
}
