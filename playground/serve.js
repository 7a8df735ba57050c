// npm run playground. Bundles the page, and serves it on this machine alone. PORT chooses the port.
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import Papa from 'papaparse';

const [HOST, USUAL_PORT] = ['127.0.0.1', '4173'];

const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.csv': 'text/csv',
  '.svg': 'image/svg+xml',
};

/** The page may load only these files and talk only to this server, so no one's data can leave it. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; form-action 'none'";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const read = (name) => readFileSync(pathOf(name), 'utf8');

function fail(message) {
  console.error(message);
  process.exit(1);
}

function readPort() {
  const given = process.env.PORT || USUAL_PORT;
  if (/^\d+$/.test(given) && Number(given) < 2 ** 16) return Number(given);
  return fail(`PORT is ${JSON.stringify(given)}. Give a number up to 65535, or 0 for a free port.`);
}

async function bundle() {
  if (!existsSync(pathOf('../dist/index.js'))) fail('fitkit is not built. Run: npm run build');
  const { outputFiles } = await build({
    entryPoints: [pathOf('src/main.ts'), pathOf('src/worker.ts')],
    bundle: true,
    format: 'esm',
    outdir: pathOf('.'),
    write: false,
  });
  return outputFiles;
}

/** A data set of vega-datasets, as CSV: some `columns`, and the rows `within` some ranges. */
function readSample({ source, columns, within = {} }) {
  const text = read(`../node_modules/vega-datasets/data/${source}`);
  const records = source.endsWith('.json')
    ? JSON.parse(text)
    : Papa.parse(text, { header: true, skipEmptyLines: true }).data;
  const kept = records.filter((record) =>
    Object.entries(within).every(
      ([name, [least, most]]) => least <= record[name] && record[name] <= most,
    ),
  );
  return `${Papa.unparse(kept, { columns, newline: '\n' })}\n`;
}

/** All that is served, by its address. No request is ever turned into a path. */
async function listFiles() {
  const samples = JSON.parse(read('samples.json'));
  return new Map([
    ...['index.html', 'style.css', 'icon.svg'].map((name) => [`/${name}`, () => read(name)]),
    ...(await bundle()).map(({ path, contents }) => [`/${basename(path)}`, () => contents]),
    ...samples.map((sample) => [`/samples/${sample.file}`, () => readSample(sample)]),
  ]);
}

function answer(files, request, response) {
  const address = request.url.split('?')[0].replace(/^\/$/, '/index.html');
  const send = (status, type, content) => {
    response.writeHead(status, {
      'Content-Type': `${type}; charset=utf-8`,
      'Content-Security-Policy': POLICY,
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-store',
    });
    response.end(content);
  };
  if (!files.has(address)) return send(404, 'text/plain', 'The playground has no such file.');
  try {
    return send(200, TYPES[extname(address)], files.get(address)());
  } catch (error) {
    return send(500, 'text/plain', error.message);
  }
}

const port = readPort();
const files = await listFiles();
const server = createServer((request, response) => answer(files, request, response));
server.on('error', ({ code, message }) => {
  const problem = code === 'EADDRINUSE' ? `Port ${port} is taken` : message;
  fail(`${problem}. Set PORT to another, or to 0 for a free one: PORT=0 npm run playground`);
});
server.listen(port, HOST, () => {
  console.log(`The playground is at http://${HOST}:${server.address().port}/ (Ctrl+C ends it)`);
});
