// Joins the compiled modules into a few files: for Node, which takes half a millisecond to load each
// of some hundreds, and for Spark's executors. Bundlers get the modules, so that they can drop some.
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, buildSync } from 'esbuild';

const JOINED = 'dist/joined';

/**
 * Node scans all the text of a CommonJS file that a module imports, which takes four times as long as
 * to run it. So each such package is imported through a short file, which loads it at its first use.
 */
const FRONTS = {
  papaparse: "exports.parse = (text, config) => require('papaparse').parse(text, config);\n",
};

const useFronts = {
  name: 'fronts',
  setup({ onResolve }) {
    const filter = new RegExp(`^(${Object.keys(FRONTS).join('|')})$`);
    onResolve({ filter }, ({ path }) => ({ path: `./${path}.cjs`, external: true }));
  },
};

/**
 * esbuild makes a chunk for each set of entries that share a module, and ten chunks take a seventh longer
 * to load than one. If each entry, and each module that is imported late, reaches all of `fitkit`, there is one.
 */
const shareOneChunk = {
  name: 'one chunk',
  setup({ onLoad }) {
    const filter = /dist[\\/](\w+[\\/]index|cli[\\/]main|spark[\\/]engine)\.js$/;
    onLoad({ filter }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}\nexport {} from '../index.js';`,
    }));
  },
};

/** esbuild calls a class that mentions itself `_KMeans`, which users would see in consoles and stacks. */
function restoreClassNames(text) {
  const names = Array.from(text.matchAll(/^var (\w+) = class _\1\b/gm), ([, name]) => name);
  return names.reduce((own, name) => own.replace(new RegExp(`\\b_${name}\\b`, 'g'), name), text);
}

/**
 * One letter beyond ASCII makes V8 hold the whole file in two bytes a letter, and load it 10 ms later.
 * esbuild escapes those of strings, but not those of comments and regular expressions.
 */
function toAscii(text) {
  const escape = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\x80-\uffff]/g, escape);
}

async function join(entryPoints, splitting) {
  const { outputFiles } = await build({
    entryPoints,
    splitting,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [useFronts, shareOneChunk],
    outdir: JOINED,
    write: false,
  });
  for (const { path, text } of outputFiles) writeFileSync(path, toAscii(restoreClassNames(text)));
}

/** The entries share their chunks, so that each class and the pool of threads exist once. */
export async function joinForNode() {
  mkdirSync(JOINED);
  for (const [name, text] of Object.entries(FRONTS)) writeFileSync(`${JOINED}/${name}.cjs`, text);
  const entries = {
    index: 'dist/index.js',
    node: 'dist/node/index.js',
    spark: 'dist/spark/index.js',
    expression: 'dist/expression/index.js',
    plot: 'dist/plot/index.js',
    command: 'dist/cli/main.js',
  };
  await join(entries, true);
  await join(['dist/node/fitkit-worker.js'], false);
  chmodSync(`${JOINED}/command.js`, 0o755);
}

/** One file, so that an executor needs nothing but Node. Spark gives a task one core, so it has no threads. */
export function bundleExecutor() {
  const { metafile, outputFiles } = buildSync({
    entryPoints: ['dist/executor/main.js'],
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: ['node:*', 'fs', 'path', 'url', 'module', 'stream'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
    },
    metafile: true,
    write: false,
  });
  const folders = Object.keys(metafile.inputs).map(
    (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0],
  );
  const notices = [...new Set(folders.filter(Boolean))].map(noticeOf);
  writeFileSync('dist/spark/fitkit-executor.mjs', [outputFiles[0].text, ...notices].join('\n'));
}

/** The licence of a bundled package, as a comment. */
function noticeOf(folder) {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((own) => /^licen[cs]e/i.test(own));
  const text = file ? readFileSync(`${folder}/${file}`, 'utf8') : '';
  return `${name} (${license})\n${text}`.replace(/^/gm, '// ');
}
