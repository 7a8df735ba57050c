// A standalone Spark cluster on loopback, whose one worker starts two executors of one core each.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setUpPython } from './python.js';

export const LOOPBACK = '127.0.0.1';

/** Installs PySpark. Returns its folder, and the variables that make Spark use it. */
export function setUpSpark(python = setUpPython('pyspark')) {
  const code = 'import importlib.util as u; print(u.find_spec("pyspark").origin)';
  const home = dirname(execFileSync(python, ['-c', code], { encoding: 'utf8' }).trim());
  return { home, env: { SPARK_HOME: home, PYSPARK_PYTHON: python, SPARK_LOCAL_IP: LOOPBACK } };
}

/** A port on which nothing listens. */
export async function findPort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

// Daemons are stopped on exit, which a signal would pass by.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

/** Starts a program in a group of its own, and waits until it prints a match of `ready`. */
export function startDaemon(program, words, env, ready) {
  const child = spawn(program, words, { env: { ...process.env, ...env }, detached: true });
  const ended = once(child, 'exit');
  const kill = () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  process.once('exit', kill);
  const stop = () => (process.off('exit', kill), kill(), ended);
  return new Promise((resolve, reject) => {
    let log = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const found = ready.exec((log = log.slice(-20_000) + text));
        if (found) resolve({ pid: child.pid, found, stop });
      });
    }
    ended.then(() => reject(new Error(`${program} has ended:\n${log}`)), reject);
  });
}

/** It has room for so many `applications` at once. */
export async function startCluster({ home, env }, applications = 1) {
  const folder = mkdtempSync(join(tmpdir(), 'fitkit-cluster-'));
  const [port, scratch] = [await findPort(), join(folder, 'local')];
  const own = {
    ...env,
    SPARK_LOCAL_DIRS: scratch,
    SPARK_MASTER_OPTS: '-Dspark.master.rest.enabled=false',
  };
  const start = (name, words, ready) =>
    startDaemon(
      join(home, 'bin/spark-class'),
      [`org.apache.spark.deploy.${name}`, '--host', LOOPBACK, '--webui-port', '0', ...words],
      own,
      ready,
    );
  const master = `spark://${LOOPBACK}:${port}`;
  const leader = await start('master.Master', ['--port', port], /elected leader/);
  const resources = [
    '--cores',
    2 * applications,
    '--memory',
    '10g',
    '--work-dir',
    join(folder, 'work'),
  ];
  const worker = await start('worker.Worker', [...resources, master], /Successfully registered/);
  return {
    master,
    scratch,
    worker: worker.pid,
    conf: {
      'spark.executor.cores': 1,
      'spark.cores.max': 2,
      'spark.scheduler.minRegisteredResourcesRatio': 1,
      'spark.ui.enabled': false,
    },
    async stop() {
      await Promise.all([worker.stop(), leader.stop()]);
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
