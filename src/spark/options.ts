import { isRecord } from '../base/arrays.js';
import { isFunction, option } from '../base/option.js';
import type { Declarations } from '../base/options.js';
import { RUN_OPTIONS } from '../estimator/fit-options.js';

/** The options of {@link connectSpark}. */
export interface SparkOptions {
  /** Such as `spark://host:7077`, `yarn` or `local[*]`. By default, that of Spark's own settings. */
  readonly master?: string | undefined;
  /** Spark's properties, such as `{ 'spark.executor.memory': '4g' }`. */
  readonly conf?: Readonly<Record<string, string | number | boolean>> | undefined;
  /** The folder that has `bin/spark-submit`. By default `SPARK_HOME`, or else wherever `PATH` finds it. */
  readonly sparkHome?: string | undefined;
  /** Node on the executors. By default the path that it has here, or else `node`. */
  readonly nodePath?: string | undefined;
  /** How many partitions the data is spread over. By default it follows from its size and from the cores. */
  readonly partitions?: number | undefined;
  /** How many milliseconds to wait for Spark to start, and later for an executor. Default 60,000. */
  readonly timeout?: number | undefined;
  /** Cancels the connecting. */
  readonly signal?: AbortSignal | undefined;
  /** Is given each line that Spark's driver prints. */
  readonly onLog?: ((line: string) => void) | undefined;
}

const text = (expected: string): Declarations[string] =>
  option.custom(expected, (value) => typeof value === 'string' && /^[^-]/.test(value));

const isProperty = ([name, value]: [string, unknown]): boolean =>
  /^spark\.[^=\s]+$/.test(name) && ['string', 'number', 'boolean'].includes(typeof value);

export const SPARK_OPTIONS: Declarations = {
  master: text("an address such as 'spark://host:7077', 'yarn' or 'local[*]'"),
  conf: option.custom(
    "properties that start with spark., as in { 'spark.executor.memory': '4g' }",
    (value) => isRecord(value) && Object.entries(value).every(isProperty),
  ),
  sparkHome: text('the path of a folder'),
  nodePath: text('the path of a program'),
  partitions: option.integer({ min: 1, max: 100_000 }),
  timeout: option.number({ above: 0, max: 2 ** 31 - 1 }),
  signal: RUN_OPTIONS.signal,
  onLog: option.custom('a function', isFunction),
};

export const TIMEOUT = 60_000;
