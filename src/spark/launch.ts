// Starts `spark-submit` on the bridge.
import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { invalidOption } from '../base/errors.js';
import { engineError } from './failures.js';
import type { SparkOptions } from './options.js';

const BRIDGE = 'fitkit_bridge.py';
const SHIPPED = [BRIDGE, 'fitkit-executor.mjs'];

/** The same path leads there from dist/spark and from dist/joined. */
const findShipped = (name: string): URL => new URL(`../spark/${name}`, import.meta.url);

const DEFAULTS = {
  'spark.app.name': 'fitkit',
  'spark.submit.deployMode': 'client',
  'spark.ui.showConsoleProgress': false,
  'spark.log.level': 'WARN',
  // PySpark turns this on, and floats do not shrink.
  'spark.rdd.compress': false,
  'spark.cleaner.referenceTracking.cleanCheckpoints': true,
};

/** What Spark itself hides. It goes through the socket, since anyone can read a command line. */
const SECRET = /secret|password|token|access[.]?key/i;

const MASTER_TIMEOUT = 5000;

type Properties = Record<string, string>;

/** All of Spark's properties: those for the command line, and those that must stay off it. */
export function splitConf({ conf }: SparkOptions): { open: Properties; secret: Properties } {
  const [open, secret]: Properties[] = [{}, {}];
  for (const [name, value] of Object.entries({ ...DEFAULTS, ...conf }))
    (SECRET.test(name) ? secret : open)[name] = String(value);
  return { open, secret };
}

/** Throws for whatever can be seen to fail before Java has started. Returns the path of `spark-submit`. */
export async function checkLaunch(options: SparkOptions): Promise<string> {
  if (process.platform === 'win32')
    throw engineError('the driver needs Linux or macOS. On Windows, use WSL.');
  if (splitConf(options).open['spark.submit.deployMode'] !== 'client') {
    throw invalidOption(
      'connectSpark',
      "the driver runs beside Node, so the deploy mode is 'client'. Leave it out.",
    );
  }
  const { master = '', sparkHome = process.env.SPARK_HOME } = options;
  if (master.startsWith('sc://')) {
    throw invalidOption(
      'connectSpark',
      "Spark Connect has no RDDs. Pass the cluster's own master.",
    );
  }
  const submit = findSubmit(sparkHome);
  checkShipped();
  if (master.startsWith('spark://')) await reachMaster(master);
  return submit;
}

function findSubmit(sparkHome: string | undefined): string {
  const folders = sparkHome ? [join(sparkHome, 'bin')] : (process.env.PATH ?? '').split(delimiter);
  const submit = folders
    .map((folder) => join(folder, 'spark-submit'))
    .find((path) => existsSync(path));
  if (submit !== undefined) return submit;
  const place = sparkHome ? `in ${folders[0]}` : 'on the PATH';
  const cure =
    'Install Spark with "pip install pyspark", or pass its folder as sparkHome or SPARK_HOME.';
  throw engineError(`there is no spark-submit ${place}. ${cure}`);
}

function checkShipped(): void {
  // A bundle in CommonJS has no address of its own.
  if (import.meta.url && SHIPPED.every((name) => existsSync(findShipped(name)))) return;
  throw engineError(
    "the files that fitkit sends to the cluster are not beside its code. Have your bundler leave 'fitkit' external.",
  );
}

/** Spark itself would try for a minute. */
async function reachMaster(master: string): Promise<void> {
  const addresses = master
    .slice('spark://'.length)
    .split(',')
    .map((own) => /^\[?(.+?)\]?:(\d{1,5})\/?$/.exec(own));
  if (!addresses.every((found) => found !== null)) {
    throw invalidOption(
      'connectSpark',
      `the master ${master} lacks a host or a port. Write it as spark://host:7077.`,
    );
  }
  await Promise.any(
    addresses.map(async ([, host, port]) => {
      const socket = connect(Number(port), host);
      await once(socket, 'connect', { signal: AbortSignal.timeout(MASTER_TIMEOUT) }).finally(() =>
        socket.destroy(),
      );
    }),
  ).catch((cause: unknown) => {
    throw engineError(
      `the master ${master} does not answer. Check the address, and that it is running.`,
      cause,
    );
  });
}

/** The bridge is to connect to the socket at `address`, whose folder it removes in the end. */
export async function launch(
  submit: string,
  address: string,
  options: SparkOptions,
): Promise<ChildProcess> {
  // Spark takes paths as addresses, so these go where the path has no odd characters.
  const folder = dirname(address);
  for (const name of SHIPPED) await copyFile(findShipped(name), join(folder, name));
  const { master } = options;
  const words = Object.entries(splitConf(options).open).flatMap(([name, value]) => [
    '--conf',
    `${name}=${value}`,
  ]);
  const env = {
    // Without a cluster, no other machine has any business with Spark's ports.
    ...(master?.startsWith('local') && { SPARK_LOCAL_IP: '127.0.0.1' }),
    ...process.env,
    // The script of a virtual environment finds Spark through the Python beside it.
    PATH: [dirname(submit), process.env.PATH].join(delimiter),
    SPARK_HOME: undefined,
  };
  // In a group of its own, Ctrl-C reaches only Node, which can then cancel and tidy up.
  return spawn(
    submit,
    [...(master ? ['--master', master] : []), ...words, join(folder, BRIDGE), address],
    {
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
}
