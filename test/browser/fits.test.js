import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import Papa from 'papaparse';
import { expectClose } from '../support/assertions.js';
import { customers, ratings, topics, uniform } from '../support/data.js';
import { ROOT } from '../support/processes.js';
import { createFormulaModel, doAllWork, WORK } from './page/work.js';
import { bundlePages, openPage, serve, STRICT_POLICY } from './support.js';

const KERNEL_MODULES = readdirSync(join(ROOT, 'src/kernels/assembly/modules')).length;

/** These call `Math.exp`, `Math.log` or `Math.sin`, whose last bit is each engine's own choice. */
const ROUNDED_BY_THE_ENGINE = ['LogisticRegression', 'topics', 'TableVectorizer'];

function createInput() {
  const x = uniform(2000, 16).to2DArray();
  return {
    x,
    amounts: x.map(([a, b, c]) => a - 2 * b + c * c),
    labels: x.map(([a, b, c]) => (a + b > 2 * c * c ? 'high' : 'low')),
    counts: topics(200, 60, 3),
    ratings: ratings(60, 40),
    csv: Papa.unparse(customers(300)),
    libsvm: x
      .slice(0, 50)
      .map(([a, b], i) => `${i % 2} 1:${a} 3:${b}\n`)
      .join(''),
    savedFormula: JSON.stringify(createFormulaModel().fit(x.slice(0, 50))),
  };
}

function askWorker() {
  return new Promise((resolve, reject) => {
    const worker = new Worker('fits.js', { type: 'module' });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });
}

describe('fits in Chromium', () => {
  let files, inNode, onPage;

  async function run(place, headers) {
    const server = await serve(files, headers);
    const { page } = await openPage(`${server.url}${place === 'page' ? 'fits' : 'empty'}.html`);
    try {
      return await page.evaluate(place === 'page' ? () => globalThis.report : askWorker);
    } finally {
      await page.close();
      server.close();
    }
  }

  before(async () => {
    const input = createInput();
    files = {
      ...(await bundlePages('fits')),
      'input.json': JSON.stringify(input),
      'empty.html': '<!doctype html>',
    };
    inNode = doAllWork(input);
    onPage = await run('page');
  });

  it('use every module of kernels', () => {
    expect(onPage.modules).to.deep.equal({ compiled: KERNEL_MODULES, refused: 0 });
    expect(onPage.canEvaluate).to.equal(true);
  });

  for (const name of Object.keys(WORK)) {
    it(`give on a page what Node gives: ${name}`, () => {
      const [found, expected] = [onPage.results[name], inNode[name]];
      if (ROUNDED_BY_THE_ENGINE.includes(name)) expectClose(found.output, expected.output);
      else expect(found).to.deep.equal(expected);
    });
  }

  it('give the same bits in a Web Worker', async () => {
    expect(await run('worker')).to.deep.equal(onPage);
  });

  for (const place of ['page', 'worker']) {
    it(`give the same bits in a ${place} whose policy forbids WebAssembly and eval`, async () => {
      const { results, modules, canEvaluate } = await run(place, STRICT_POLICY);
      expect({ compiled: modules.compiled, canEvaluate }).to.deep.equal({
        compiled: 0,
        canEvaluate: false,
      });
      expect(modules.refused).to.be.above(0);
      for (const name of Object.keys(WORK))
        expect(results[name], name).to.deep.equal(onPage.results[name]);
    });
  }
});
