import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { expectClose } from '../support/assertions.js';
import { ROOT } from '../support/processes.js';
import { installed } from './install.js';

const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

/** Pages whose code is one program. The comment after a `console.log` is what it prints. */
const RUNNABLE_PAGES = [
  'README.md',
  'docs/decomposition.md',
  'docs/expressions.md',
  'docs/features.md',
  'docs/from-flink-and-spark.md',
  'docs/from-scikit-learn.md',
  'docs/linear-models.md',
  'docs/neighbors.md',
  'docs/optimizers.md',
  'docs/plots.md',
  'docs/recommendations.md',
  'docs/statistics.md',
  'docs/streams.md',
  'docs/svm.md',
  'docs/trees.md',
  'docs/tables.md',
  'docs/own-steps.md',
  'docs/preprocessing.md',
  'docs/selection.md',
];

/** Large enough for workers to be wanted. Each of the two clusters costs 0.25 for a row. */
const LARGE_FIT = `
  import { DenseMatrix, KMeans } from 'fitkit';
  const values = new Float64Array(4e6).map((_, i) => [0, 1, 10, 11][i % 4]);
  for (let n = 0; n < 5; n++) {
    const model = new KMeans({ init: [[0], [9]] }).fit(new DenseMatrix(values, 4e6, 1));
    if (n === 4) console.log(model.cost);
  }`;

describe('the packed package', () => {
  for (const page of RUNNABLE_PAGES) {
    it(`compiles the examples of ${page} under strict TypeScript, and runs them`, () => {
      const { write, run } = installed();
      const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(/```ts\n(.*?)```/gs);
      const program = Array.from(blocks, ([, code]) => code).join('');
      write('page.ts', program);
      run(TSC, '--strict', '--module', 'nodenext', '--target', 'es2022', 'page.ts');
      const promised = [...program.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, text]) => text);
      expect(promised).to.not.be.empty;
      expect(run('page.js').trim().split('\n')).to.deep.equal(promised);
    });
  }

  it('has what Spark needs, and says so when there is no Spark', () => {
    const { folder, run } = installed();
    for (const name of ['fitkit_bridge.py', 'fitkit-executor.mjs']) {
      expect(readFileSync(join(folder, 'node_modules/fitkit/dist/spark', name), 'utf8')).to.not.be
        .empty;
    }
    const code = `require('fitkit/spark').connectSpark({ sparkHome: 'none' }).catch((error) => console.log(error.code, error.message))`;
    expect(run('--input-type=commonjs', '-e', code)).to.match(/^engine .*spark-submit/);
  });

  it('has the command, with its samples', () => {
    const printed = installed().run('node_modules/.bin/fitkit', 'kmeans', '--summary');
    expectClose(printed.split('\n')[0].split(' ').map(Number), [1, -4.904, -45.118, 10]);
  });

  it('gives Node each export of the modules once, under its own name', () => {
    const { write, run } = installed();
    const program = `
      import * as joined from 'fitkit';
      import { loadModel } from 'fitkit/node';
      import * as modules from './node_modules/fitkit/dist/index.js';
      const namesOf = (entry) => Object.entries(entry).map(([key, value]) => [key, value.name]).join();
      const error = await loadModel('absent.json').catch((thrown) => thrown);
      console.log(joined.SVM !== modules.SVM, namesOf(joined) === namesOf(modules), error instanceof joined.FitkitError);`;
    expect(run(write('joined.js', program))).to.equal('true true true\n');
  });

  it('works with require', () => {
    const { write, run } = installed();
    const program = `
      const { KMeans } = require('fitkit');
      const { saveModel } = require('fitkit/node');
      console.log(new KMeans({ k: 2 }).fit([[0], [1], [10], [11]]).cost, typeof saveModel);`;
    expect(run(write('required.cjs', program))).to.equal('1 function\n');
  });

  it('fits on threads, and also once a bundler has left the worker behind', () => {
    const { folder, write, run } = installed();
    const entry = write('large.js', LARGE_FIT);
    expect(run(entry)).to.equal('1000000\n');
    for (const [format, name] of [
      ['esm', 'bundled.mjs'],
      ['cjs', 'bundled.cjs'],
    ]) {
      const outfile = join(folder, 'out', name);
      const options = { bundle: true, platform: 'node', logLevel: 'error' };
      buildSync({ ...options, entryPoints: [entry], format, outfile });
      expect(run(outfile)).to.equal('1000000\n');
    }
  });

  it('bundles for a browser, and runs without any of Node', () => {
    const entry = installed().write(
      'browser.js',
      `import { KMeans, pipeline, StandardScaler } from 'fitkit';
       const model = pipeline(new StandardScaler(), new KMeans({ k: 2 })).fit([[0], [1], [10], [11]]);
       report(model.steps[1].clusterSizes.join());`,
    );
    const options = { bundle: true, minify: true, write: false, platform: 'browser' };
    const [{ text }] = buildSync({ ...options, entryPoints: [entry] }).outputFiles;
    let reported;
    runInNewContext(text, { atob, console, report: (value) => (reported = value) });
    expect(reported).to.equal('2,2');
  });
});
