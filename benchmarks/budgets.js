// npm run bench:budgets. What fitkit costs before any real work: start-up time and bundle size.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const RUNS = 51;

/** 150 rows of 4 columns, the size of iris. */
const SMALL_FIT = `
  import { KMeans, pipeline, StandardScaler } from 'fitkit';
  const x = Array.from({ length: 150 }, (_, i) => [1, 2, 3, 4].map((j) => (i % 3) + Math.sin(i * j)));
  pipeline(new StandardScaler(), new KMeans({ k: 3 })).fit(x);`;

function milliseconds(code) {
  const began = performance.now();
  execFileSync(process.execPath, ['--input-type=module', '-e', code], { cwd: ROOT });
  return performance.now() - began;
}

const runs = Array.from({ length: RUNS }, () => [milliseconds(SMALL_FIT), milliseconds('')]);
const sorted = (times) => times.toSorted((a, b) => a - b).map(Math.round);
const extra = sorted(runs.map(([withFit, alone]) => withFit - alone));
const own = sorted(runs.map(([, alone]) => alone));
const [quickest] = sorted(runs.map(([withFit]) => withFit));
console.log(`Import and a small fit, over Node's own start: ${extra[RUNS >> 1]} ms (budget 150)`);
// Other work on a shared machine only adds time, so these two show how much of the median is its doing.
console.log(`  The quickest run over Node's quickest start: ${quickest - own[0]} ms`);
console.log(`  Node's own start: ${own[RUNS >> 1]} ms (${own[0]} to ${own.at(-1)})`);

const stdin = { contents: SMALL_FIT, resolveDir: ROOT };
const [bundle] = buildSync({ stdin, bundle: true, minify: true, write: false }).outputFiles;
const kilobytes = gzipSync(bundle.contents).length / 1000;
console.log(`The same as a browser bundle, gzipped: ${kilobytes.toFixed(1)} kB (budget 45)`);
