// The engine that `connectSpark` gives. The command also samples a source through it.
import { checkOptions } from '../base/options.js';
import { checkNotEmpty } from '../data/input.js';
import type { Engine, Session } from '../engine/engine.js';
import { unlessCancelled } from '../engine/solve.js';
import type { SourceEngine, SourceFit } from '../estimator/training.js';
import type { TextFile } from '../reading/pieces.js';
import type { OpenedSource, Part } from '../storage/feed.js';
import { collect } from './ask.js';
import { Bridge } from './bridge.js';
import { checkFit } from './check-model.js';
import { engineError } from './failures.js';
import { SparkFeed } from './feed.js';
import { headOf, listFiles } from './files.js';
import { Jobs } from './jobs.js';
import type { Cluster } from './jobs.js';
import { splitConf } from './launch.js';
import { SPARK_OPTIONS, TIMEOUT } from './options.js';
import type { SparkOptions } from './options.js';
import { plainForm, writeFromExecutors } from './predictions.js';
import type { ClusterPredictionJob } from './predictions.js';
import type { SourceRequest } from './read-source.js';
import { SparkSession } from './session.js';
import { totalBytes, drawParts } from './spread.js';

/** A connection to Spark, for the `engine` of any number of fits and predictions, also at once. */
export interface SparkEngine extends Engine {
  /** Stops Spark's application, and resolves when no process of it is left on this machine. */
  close(): Promise<void>;
}

export class Connection implements SparkEngine, SourceEngine {
  readonly #cluster: Cluster;

  private constructor(bridge: Bridge, options: SparkOptions) {
    this.#cluster = { bridge, options, live: new Set(), newest: 0 };
  }

  static async connect(given?: SparkOptions): Promise<Connection> {
    const options = checkOptions(SPARK_OPTIONS, given, 'connectSpark') as SparkOptions;
    options.signal?.throwIfAborted();
    const engine = new Connection(await Bridge.start(options), options);
    try {
      await engine.#withJobs(options.signal, greet);
      return engine;
    } catch (error) {
      await engine.close();
      throw error;
    }
  }

  open(signal?: AbortSignal): Session {
    return new SparkSession(new Jobs(this.#cluster, signal));
  }

  openSource(fit: SourceFit): OpenedSource {
    checkFit(fit);
    const [jobs, { source, who, advance }] = [new Jobs(this.#cluster, fit.fitOptions.signal), fit];
    const close = (): void => {
      jobs.close();
    };
    return { feed: SparkFeed.of(jobs, { source, request: { who }, advance }), close };
  }

  writePredictions(job: ClusterPredictionJob, path: string): Promise<void> {
    return this.#withJobs(job.signal, (jobs) => writeFromExecutors(jobs, job, path));
  }

  /** Runs `use` on the first of the files at a path, which it should read little of. */
  withFirstFile<Result>(
    path: string,
    usual: RegExp,
    signal: AbortSignal,
    use: (file: TextFile) => Promise<Result>,
  ): Promise<Result> {
    return this.#withJobs(signal, async (jobs) =>
      use(headOf(jobs, (await listFiles(jobs, path, usual))[0])),
    );
  }

  /** Rows drawn evenly from a source, of about `bytes` at most, and how many rows it has. */
  sample(
    wanted: SourceRequest,
    bytes: number,
    signal: AbortSignal,
  ): Promise<{ parts: Part[]; allRows: number }> {
    return this.#withJobs(signal, async (jobs) => {
      const spread = await SparkFeed.of(jobs, wanted).store(
        plainForm(wanted.source, wanted.request.who),
      );
      checkNotEmpty({ rows: spread.stored.summary.rows, columns: 1 }, wanted.request.who);
      return {
        parts: await drawParts(jobs, spread, bytes / totalBytes(spread)),
        allRows: spread.stored.summary.rows,
      };
    });
  }

  async #withJobs<Result>(
    signal: AbortSignal | undefined,
    work: (jobs: Jobs) => Promise<Result>,
  ): Promise<Result> {
    const jobs = new Jobs(this.#cluster, signal);
    try {
      return await work(jobs);
    } finally {
      jobs.close();
    }
  }

  close(): Promise<void> {
    return this.#cluster.bridge.close();
  }
}

/** Starts the application, and has an executor show that it can run Node. */
async function greet(jobs: Jobs): Promise<void> {
  const { nodePath, timeout = TIMEOUT } = jobs.options;
  const nodePaths = nodePath === undefined ? [process.execPath, 'node'] : [nodePath];
  const late = AbortSignal.timeout(timeout);
  await unlessCancelled(
    jobs.call('start', { conf: splitConf(jobs.options).secret, nodePaths }),
    late,
  ).catch((error: unknown) => {
    const cure =
      'Check that the master is running and has room, or raise timeout. The option onLog shows what it is doing.';
    throw error === late.reason
      ? engineError(`it has not started in ${timeout / 1000} s. ${cure}`)
      : error;
  });
  const records = Array.from(
    { length: Math.min(8, await jobs.countCores()) },
    () => new Uint8Array(0),
  );
  await collect(
    jobs,
    jobs.node(['greet', undefined], [{ kind: 'given', records }], { route: { width: 1 } }),
  );
}

/**
 * Starts an application on Spark. It needs `spark-submit` and Java here, and Node on the executors.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * writeFileSync('line.csv', 'x,y\n0,1\n1,3\n2,5\n');
 * const engine = await connectSpark({ master: 'local[*]' });
 * try {
 *   const model = new MultipleLinearRegression();
 *   await model.fitAsync(openCsv('line.csv', { label: 'y' }), { engine });
 *   console.log(model.predictOne([10]).toFixed(1)); // 21.0
 * } finally {
 *   await engine.close();
 * }
 * ```
 */
export function connectSpark(options?: SparkOptions): Promise<SparkEngine> {
  return Connection.connect(options);
}
