// npm run bench -- [words] [--shapes] [--json file]. It runs the workloads whose names contain any word.
import { writeFileSync } from 'node:fs';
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

const results = [];
for (const workload of chosen) {
  console.error(`Measuring ${workload.name}…`);
  results.push(await measure(workload));
}

const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
console.log(`${machine}\n\n${formatResults(results)}`);
if (values.json) writeFileSync(values.json, `${JSON.stringify({ machine, results }, null, 2)}\n`);
// A missed ratio is a finding. Different answers mean that the comparison is void.
if (results.some(({ agrees }) => !agrees)) process.exitCode = 1;
