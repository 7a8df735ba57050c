// Makes the site of docs/browser.md from that page's own blocks, and visits it.
import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { LogisticRegression } from 'fitkit';
import { blobs } from '../support/data.js';
import { ROOT } from '../support/processes.js';
import { COMMAND } from './playground.js';
import { installFitkit } from './project.js';
import { expectTypesToCheck, serve, withPage } from './support.js';

const BLOCKS = Array.from(
  readFileSync(join(ROOT, 'docs/browser.md'), 'utf8').matchAll(/^```(\w*)\n(.*?)\n```$/gms),
  ([, language, code]) => ({ language, code, name: /^\/\/ ([\w-]+)\.ts\n/.exec(code)?.[1] }),
);
const SCRIPTS = BLOCKS.filter(({ name }) => name);
const firstIn = (language) => BLOCKS.find((block) => block.language === language).code;

const PROJECT = {
  compilerOptions: {
    strict: true,
    target: 'ES2022',
    module: 'Preserve',
    types: [],
    skipLibCheck: true,
    noEmit: true,
  },
};

function listFiles(folder) {
  const model = new LogisticRegression().fit(
    [[0], [1], [2], [3]],
    ['fail', 'fail', 'pass', 'pass'],
  );
  return Object.fromEntries([
    ['points.csv', `across,down\n${blobs(60, 2, 3).join('\n')}`],
    ['model.json', JSON.stringify(model)],
    ...SCRIPTS.map(({ name }) => [`${name}.html`, firstIn('html').replace('fit.js', `${name}.js`)]),
    ...readdirSync(join(folder, 'out')).map((name) => [
      `out/${name}`,
      readFileSync(join(folder, 'out', name)),
    ]),
  ]);
}

describe('docs/browser.md', () => {
  let folder, server;
  const visit = (name, work) => withPage(`${server.url}${name}.html`, work);
  const outputOf = (page) => page.locator('output:not(:empty)').textContent();

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'fitkit-'));
    installFitkit(folder);
    for (const { name, code } of SCRIPTS) writeFileSync(join(folder, `${name}.ts`), code);
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(PROJECT));
    execSync(firstIn('sh'), { cwd: folder, stdio: 'pipe' });
    server = await serve(listFiles(folder), Object.fromEntries([firstIn('http').split(': ')]));
  });

  after(() => {
    server?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  it('has no block but those that this suite runs', () => {
    expect(BLOCKS.map(({ name, language }) => name ?? language).join(' ')).to.equal(
      'sh html fit responsive worker with-worker predict http sh',
    );
    expect(BLOCKS.at(-1).code).to.equal(COMMAND);
  });

  it('compiles under strict TypeScript', () => expectTypesToCheck(folder));

  it('fits and plots', () =>
    visit('fit', async (page) => {
      await page.getByText('3 clusters').waitFor();
      expect(await page.locator('svg circle').count()).to.equal(60 + 3);
    }));

  it('shows progress, and cancels', () =>
    visit('responsive', async (page) => {
      await page.locator('progress:not([value="0"])').waitFor();
      await page.getByRole('button').click();
      expect(await outputOf(page)).to.equal('Cancelled');
    }));

  it('fits in a worker', async () => {
    expect(await visit('with-worker', outputOf)).to.equal('The cost is 1');
  });

  it('predicts with a model from Node', async () => {
    expect(await visit('predict', outputOf)).to.equal('pass');
  });

  it('gives a policy that allows WebAssembly, and not eval', () =>
    visit('predict', async (page) => {
      const outcomes = await page.evaluate(async () => {
        // Only the first turn of a function from a test is exempt from the policy.
        await new Promise((resolve) => setTimeout(resolve));
        const empty = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
        const attempts = [async () => new WebAssembly.Module(empty), async () => new Function('')];
        return (await Promise.allSettled(attempts.map((attempt) => attempt()))).map(
          ({ status }) => status,
        );
      });
      expect(outcomes).to.deep.equal(['fulfilled', 'rejected']);
    }));
});
