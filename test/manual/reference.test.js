// The TSDoc of the source, against the built package. `--grep src/linear` checks one folder.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ESTIMATORS } from '../../dist/registry/estimators.js';
import { ROOT } from '../support/processes.js';
import { findExports, withImports } from './imports.js';
import { compile, runCode, stopHost } from './programs.js';
import { createProject } from './project.js';

const OPTIMIZERS = ['SimpleGradientDescent', 'GradientDescentL1', 'GradientDescentL2', 'LBFGS'];

/** Every TSDoc comment of a file, without its stars, with the class that it describes, if any. */
function readComments(path) {
  const source = readFileSync(join(ROOT, path), 'utf8');
  const comments = source.matchAll(/\/\*\*(.*?)\*\/(?:\nexport class (\w+))?/gs);
  return Array.from(comments, ({ 1: text, 2: className, index }) => ({
    place: `${path}:${source.slice(0, index).split('\n').length}`,
    text: text.replace(/^ *\* ?/gm, ''),
    className,
  }));
}

// The Spark suite runs the examples of src/spark, which need a cluster.
const COMMENTS = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((path) => path.endsWith('.ts') && !path.startsWith('spark/'))
  .sort()
  .flatMap((path) => readComments(`src/${path}`));

const EXAMPLES = COMMENTS.flatMap(({ place, text }) =>
  text
    .split('@example')
    .slice(1)
    .flatMap((section) => section.match(/(?<=```ts\n).*?(?=```)/gs) ?? [''])
    .map((code) => ({ place, code })),
);

describe('the example of the reference', () => {
  let checkTypes;

  before(() => {
    const exports = findExports();
    for (const example of EXAMPLES) {
      example.name = join(createProject(), 'example');
      example.program = withImports(example.code, exports);
      writeFileSync(`${example.name}.ts`, example.program);
    }
    checkTypes = compile(EXAMPLES.map(({ name }) => `${name}.ts`));
  });
  after(stopHost);

  for (const example of EXAMPLES) {
    it(`at ${example.place} compiles, runs and prints what it says`, async () => {
      expect(example.code, 'the ts block after @example').to.not.be.empty;
      checkTypes(`${example.name}.ts`);
      await runCode(example.program, 'ts', example.name);
    });
  }
});

describe('the reference', () => {
  for (const name of [...ESTIMATORS.map(({ type, name }) => type ?? name), ...OPTIMIZERS]) {
    const { place = 'src', text = '' } = COMMENTS.find(({ className }) => className === name) ?? {};
    it(`at ${place} gives the objective, the cost and an example of ${name}`, () => {
      const missing = ['**Objective.**', '**Cost.**', '@example'].filter((x) => !text.includes(x));
      expect(missing.join(' '), 'what is missing').to.equal('');
    });
  }
});
