// npm run bench:report. Writes the tables of docs/performance.md and the chart from the kept results.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { drawChart } from './chart.js';
import { formatResults, showRatio } from './table.js';

export const fromRoot = (path) => new URL(`../${path}`, import.meta.url);
const readResults = (name) => JSON.parse(readFileSync(fromRoot(`benchmarks/${name}.json`), 'utf8'));

/** What each file should hold, by its path. A table lies between `<!-- name -->` and `<!-- end -->`. */
export function createReport() {
  const page = readFileSync(fromRoot('docs/performance.md'), 'utf8').replace(
    /<!-- (\w+) -->[^]*?<!-- end -->/g,
    (_, name) => `<!-- ${name} -->\n\n${formatResults(readResults(name))}\n\n<!-- end -->`,
  );
  return {
    'docs/performance.md': page,
    'docs/speed.svg': drawChart(readResults('results'), showRatio),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(createReport())) writeFileSync(fromRoot(path), text);
}
