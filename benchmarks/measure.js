// Runs the contenders of one workload in turn, each in a process that stays up between its runs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { PEER_ENV, setUpPython } from '../scripts/python.js';

const RUNS = 5;
/** OpenMP and OpenBLAS threads spin for a while after their work, and would slow the next one. */
const REST = 300;
const IN_JAVASCRIPT = /^(fitkit|ml-|skmeans)/;

function start(name, job) {
  const [program, script] = IN_JAVASCRIPT.test(name)
    ? [process.execPath, 'contender.js']
    : [setUpPython(), 'contender.py'];
  const words = [fileURLToPath(new URL(script, import.meta.url)), name, JSON.stringify(job)];
  const child = spawn(program, words, {
    env: { ...PEER_ENV, ...job.env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async run() {
      await sleep(REST);
      child.stdin.write('\n');
      const { value, done } = await lines.next();
      if (done) throw new Error(`${name} ended without an answer.`);
      return JSON.parse(value);
    },
    async stop() {
      child.stdin.end();
      await once(child, 'exit');
    },
  };
}

function spreadOf(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return { median: sorted[sorted.length >> 1], least: sorted[0], most: sorted.at(-1) };
}

/** A workload may have to run `within` something, which adds to its job. */
export function measure(workload) {
  const { within = (use) => use({}) } = workload;
  return within((more) => measureJob(workload, { ...workload.job(), ...more }));
}

/** The first call of each contender, and then five interleaved runs. */
async function measureJob(workload, job) {
  const names = ['fitkit', ...workload.peers];
  if (workload.alsoOnOneThread) names.push('fitkit on one thread');

  const entries = [];
  for (const name of names) {
    const contender = start(name, job);
    entries.push({ name, contender, first: await contender.run(), times: [] });
  }
  for (let run = 0; run < RUNS; run++) {
    for (const entry of entries) entry.times.push((await entry.contender.run()).seconds);
  }
  for (const { contender } of entries) await contender.stop();
  return summarise(workload, job, entries);
}

function summarise(workload, job, entries) {
  const answers = entries.map(({ first }) => workload.summarise(first.answer, job.data, job));
  const contenders = entries.map(({ name, first, times }, i) => ({
    name,
    version: first.version,
    seconds: spreadOf(times),
    firstSeconds: first.seconds,
    megabytes: first.megabytes,
    cost: typeof answers[i] === 'number' ? answers[i] : undefined,
    agrees: workload.agrees(answers[0], answers[i], name),
  }));
  const peers = contenders.filter(({ name }) => workload.peers.includes(name));
  const fastest = peers.reduce((a, b) => (a.seconds.median <= b.seconds.median ? a : b));
  const peerTimes = entries[contenders.indexOf(fastest)].times;
  const { name, work, target } = workload;
  return {
    name,
    work,
    target,
    inputMegabytes: statSync(job.data.path).size / (job.data.isSparse ? 2e6 : 1e6),
    fastestPeer: fastest.name,
    ratio: spreadOf(peerTimes.map((time, run) => time / entries[0].times[run])),
    agrees: contenders.every((contender) => contender.agrees),
    contenders,
  };
}
