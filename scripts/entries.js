// Writes dist/entries, the small files through which `require` and TypeScript reach the one copy of
// the code and of its types.
import { mkdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { publishTypes, typesOf } from './types/publish.js';

const FOLDER = 'dist/entries';

/** The module of each entry, by its name in dist/joined. */
const MODULES = {
  index: 'dist/index.js',
  node: 'dist/node/index.js',
  spark: 'dist/spark/index.js',
  expression: 'dist/expression/index.js',
  plot: 'dist/plot/index.js',
};

const EXPLAIN_MISSING_PEERS = `
function explain(cause) {
  if (!/MODULE_NOT_FOUND$/.test(cause?.code)) return cause;
  const message = 'fitkit/plot needs two more packages. Run: npm install @observablehq/plot linkedom';
  return new FitkitError('invalid-option', message, { cause });
}
`;

const write = (name, text) => writeFileSync(`${FOLDER}/${name}`, `${text}\n`);

function writeTypes(name, types) {
  write(
    `${name}.d.ts`,
    `export * from '${posix.relative(FOLDER, types).replace('.d.cts', '.cjs')}';`,
  );
}

/** A missing package fails a static import before any code runs, so only a late one can be explained. */
async function writePlotEntries() {
  const names = Object.keys(await import('../dist/joined/plot.js')).join(', ');
  write(
    'plot.js',
    `import { FitkitError } from '../joined/index.js';
${EXPLAIN_MISSING_PEERS}
export const { ${names} } = await import('../joined/plot.js').catch((error) => {
  throw explain(error);
});`,
  );
  write(
    'plot.cjs',
    `const { FitkitError } = require('../joined/index.js');
${EXPLAIN_MISSING_PEERS}
try {
  module.exports = require('../joined/plot.js');
} catch (error) {
  throw explain(error);
}`,
  );
}

export async function writeEntries() {
  mkdirSync(FOLDER, { recursive: true });
  publishTypes(Object.values(MODULES));
  for (const [name, module] of Object.entries(MODULES)) {
    writeTypes(name, typesOf(module));
    if (name !== 'plot') write(`${name}.cjs`, `module.exports = require('../joined/${name}.js');`);
  }
  writeTypes('plot-browser', typesOf(MODULES.plot, 'browser'));
  await writePlotEntries();
}
