import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { connectSpark } from 'fitkit/spark';
import { createRandom } from '../../dist/base/random.js';
import { cluster } from './set-up.js';

/** The settings of an application with one executor, which is enough where the data is not spread. */
export const smallConf = () => ({ ...cluster.conf, 'spark.cores.max': 1 });

export function connect({ conf, ...options } = {}) {
  return connectSpark({
    master: cluster.master,
    conf: { ...smallConf(), ...conf },
    timeout: 120_000,
    ...options,
  });
}

let shared;

/** Makes room on the cluster. A suite that starts applications of its own calls it first. */
export async function closeSharedEngine() {
  const { engine } = shared ?? {};
  shared = undefined;
  await engine?.close();
}

after(closeSharedEngine);

/**
 * The fit options of an engine with two executors. It takes as long to start as a hundred passes, so
 * suites that follow each other share it.
 */
export function useEngine(partitions = 3) {
  const on = {};
  before(async () => {
    if (shared?.partitions !== partitions) {
      await closeSharedEngine();
      // Tasks are slower over TCP, which is the default, and which all other applications here keep.
      const conf = { ...cluster.conf, 'spark.python.unix.domain.socket.enabled': true };
      shared = { partitions, engine: await connect({ partitions, conf }) };
    }
    on.engine = shared.engine;
  });
  return on;
}

/** `line(random, row)` gives each of the lines. */
export function linesOf(rows, line, seed = 0) {
  const random = createRandom(seed, 'lines');
  return Array.from({ length: rows }, (_, row) => `${line(random, row)}\n`).join('');
}

/** Three features around five centres, an amount, a count and a class. */
export function pointsText(rows, seed) {
  const line = (random) => {
    const center = Math.floor(5 * random());
    const [a, b, c] = [center + random(), (center % 2) + random(), 3 * random()];
    const score = a - 2 * b + c + 2 * random();
    return [a, b, c, score, Math.floor(a * random()), score > 3 ? 'yes' : 'no'];
  };
  return `a,b,c,amount,count,kind\n${linesOf(rows, line, seed)}`;
}

/** All numbers within `tolerance` of the largest. */
export function expectAlike(actual, expected, tolerance = 1e-9) {
  const [ours, theirs] = [actual, expected].map((value) => [value].flat(3));
  const scale = theirs.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(ours).to.have.length(theirs.length);
  ours.forEach((value, i) => expect(value).to.be.closeTo(theirs[i], tolerance * scale));
}

/** The text of a folder of predictions, with one header. */
export function readParts(path, hasHeader = true) {
  const names = readdirSync(path).filter((name) => name.startsWith('part-'));
  const texts = names.sort().map((name) => readFileSync(join(path, name), 'utf8'));
  return texts
    .map((text, i) => (hasHeader && i > 0 ? text.slice(text.indexOf('\n') + 1) : text))
    .join('');
}

/** The error, which must have this code and no stack trace in its message. */
export async function failureOf(promise, code) {
  const error = await promise.then(
    () => expect.fail('it has succeeded'),
    (thrown) => thrown,
  );
  expect(error, error.cause?.log ?? error.stack).to.include({ name: 'FitkitError', code });
  expect(error.message).to.not.match(/\n|\bat org\.|Traceback/);
  return error;
}

function listProcesses() {
  const lines = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], {
    encoding: 'utf8',
  });
  return [...lines.matchAll(/^ *(\d+) +(\d+) +([^Z\s]\S*) +(.*)$/gm)].map(
    ([, pid, parent, , command]) => ({
      pid: Number(pid),
      parent: Number(parent),
      command,
    }),
  );
}

/** The living processes below one. */
export function descendantsOf(pid, all = listProcesses()) {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap((own) => [own, ...descendantsOf(own.pid, all)]);
}

export const executors = () =>
  descendantsOf(cluster.worker).filter(({ command }) => /ExecutorBackend/.test(command));

export async function expectEnded(processes) {
  const left = () => listProcesses().filter(({ pid }) => processes.some((own) => own.pid === pid));
  for (let tries = 0; tries < 300 && left().length > 0; tries++) await sleep(200);
  expect(left()).to.deep.equal([]);
}

/** The partitions and states that executors keep between tasks. */
export function residentFiles() {
  const all = readdirSync(cluster.scratch, { recursive: true });
  return all
    .filter((path) => /\/fitkit\/\d+-\d+-\d+$/.test(path))
    .map((path) => join(cluster.scratch, path));
}
