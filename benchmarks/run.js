// npm run bench -- [words] [--shapes] [--json file]. It runs the workloads whose names contain any word.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measure } from './measure.js';
import { SHAPES } from './shapes.js';
import { formatResults } from './table.js';
import { WORKLOADS } from './workloads.js';

const { values, positionals: words } = parseArgs({
  options: { json: { type: 'string' }, shapes: { type: 'boolean' } },
  allowPositionals: true,
});
const workloads = values.shapes ? SHAPES : WORKLOADS;
const chosen = workloads.filter(
  ({ name }) => words.length === 0 || words.some((word) => name.includes(word)),
);
if (chosen.length === 0) {
  console.error(`No workload matches. They are: ${workloads.map(({ name }) => name).join(', ')}.`);
  process.exit(1);
}

const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;

/** Puts a result in the place of its workload's last. Those of another machine are dropped. */
function keep(path, result) {
  const before = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
  const known = [result, ...(before.machine === machine ? before.results : [])];
  const kept = workloads.flatMap(({ name }) => known.find((own) => own.name === name) ?? []);
  writeFileSync(path, `${JSON.stringify({ machine, results: kept }, null, 2)}\n`);
}

const results = [];
for (const workload of chosen) {
  console.error(`Measuring ${workload.name}…`);
  results.push(await measure(workload));
  if (values.json) keep(values.json, results.at(-1));
}

console.log(formatResults({ machine, results }));
// A missed ratio is a finding. Different answers mean that the comparison is void.
if (results.some(({ agrees }) => !agrees)) process.exitCode = 1;
