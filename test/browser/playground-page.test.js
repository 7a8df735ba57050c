import { readFileSync, rmSync } from 'node:fs';
import { expect } from 'chai';
import { LogisticRegression } from 'fitkit';
import { loadModel, readCsv } from 'fitkit/node';
import Papa from 'papaparse';
import { expectClose } from '../support/assertions.js';
import { range } from '../support/data.js';
import { runNode, useFolder } from '../support/processes.js';
import { button, chooseFile, downloadAll, dropFile, fill, pickSample } from './playground.js';
import { startPlayground, textOf, train, waitForFile } from './playground.js';
import { installFitkit } from './project.js';
import { withPage } from './support.js';

const PICTURE = new URL('../../node_modules/vega-datasets/data/7zip.png', import.meta.url);
const MASS = { 'Column to predict': 'Body Mass (g)' };

/**
 * For each algorithm on the penguins: what is set, the options that this means, a score that any
 * sound fit exceeds, and some text of its two plots.
 */
const CASES = {
  LogisticRegression: [
    { Regularisation: 0.01 },
    { regularization: 0.01 },
    0.95,
    ['Loss', 'Chinstrap'],
  ],
  SVM: [{ 'Most iterations': 500 }, { iterations: 500 }, 0.95, ['Loss', 'Chinstrap']],
  KNNClassifier: [
    { Weighting: 'distance', Sex: false },
    { weighting: 'distance' },
    0.95,
    ['Chinstrap'],
  ],
  RandomForestClassifier: [{ Trees: 20 }, { trees: 20 }, 0.9, ['Importance', 'Chinstrap']],
  MultipleLinearRegression: [
    { ...MASS, Solver: 'gradient-descent' },
    { solver: 'gradient-descent' },
    0.75,
    ['Loss', 'Prediction'],
  ],
  Lasso: [{ ...MASS, Regularisation: 2 }, { regularization: 2 }, 0.75, ['Prediction']],
  KNNRegressor: [{ ...MASS, Neighbours: 7 }, { k: 7 }, 0.75, ['Prediction']],
  RandomForestRegressor: [
    { ...MASS, 'Greatest depth': 4 },
    { maxDepth: 4 },
    0.75,
    ['Importance', 'Prediction'],
  ],
  KMeans: [
    { Clusters: 4, Start: 'random', 'Refine the start': 'no' },
    { k: 4, init: 'random', refine: false },
    0.2,
    ['Loss', 'Component 1'],
  ],
};

/** Bit for bit, except for the one fit that calls `Math.exp`, which each engine rounds in its own way. */
function expectSameModel(found, expected) {
  expect(found.steps).to.have.lengthOf(expected.steps.length);
  expected.steps.forEach((step, i) => {
    const other = found.steps[i];
    if (step instanceof LogisticRegression) {
      expect([other.options, other.classes]).to.deep.equal([step.options, step.classes]);
      expectClose([other.weights, other.intercept], [step.weights, step.intercept]);
    } else {
      expect(other.toJSON()).to.deep.equal(step.toJSON());
    }
  });
}

describe('the playground', () => {
  const folder = useFolder();
  let server;

  const play = (work, options) =>
    withPage(
      server.url,
      async (page) => {
        await waitForFile(page, 'penguins.csv');
        await work(page);
      },
      options,
    );

  const plotTexts = (page) => page.locator('.plots text').allTextContents();

  /** Runs the downloaded code, which must make the downloaded model and print the page's score. */
  async function reproduce(page) {
    const names = await downloadAll(page, folder.path);
    const downloaded = await loadModel(folder.at('model.json'));
    rmSync(folder.at('model.json'));
    installFitkit(folder.path);
    const { status, stdout, stderr } = runNode(['train.mjs'], { cwd: folder.path });
    expect({ status, stderr }).to.deep.equal({ status: 0, stderr: '' });
    expect(readFileSync(folder.at('train.mjs'), 'utf8')).to.equal(await textOf(page, 'code'));
    const remade = await loadModel(folder.at('model.json'));
    expectSameModel(remade, downloaded);

    const [, name, score] = /^Held-out (.*): (.*)\n$/.exec(stdout);
    const shown = name === 'accuracy' ? `${(100 * score).toFixed(1)}%` : Number(score).toFixed(3);
    expect(await textOf(page, 'score')).to.equal(shown);
    expect(await textOf(page, 'score-note')).to.include(name);
    return { names, model: downloaded, score: Number(score) };
  }

  before(async () => void (server = await startPlayground()));
  after(() => server.close());

  it('opens with a preview of a sample and its credit, and offers the algorithms tested here', () =>
    play(async (page) => {
      expect(await textOf(page, 'data-summary')).to.equal(
        'penguins.csv has 344 rows and 7 columns',
      );
      expect(await textOf(page, 'data-note')).to.include('Kristen Gorman');
      const first = await page.locator('tbody tr:first-child td').allTextContents();
      expect(first.join()).to.equal('Adelie,Torgersen,39.1,18.7,181,3750,MALE');
      const offered = await page
        .locator('#model option')
        .evaluateAll((all) => all.map(({ value }) => value));
      expect(offered).to.deep.equal(Object.keys(CASES));
    }));

  for (const [type, [values, options, least, texts]] of Object.entries(CASES)) {
    it(`scores and plots a model, and gives it with the code that makes it: ${type}`, () =>
      play(async (page) => {
        await fill(page, { Algorithm: type, ...values });
        expect(await train(page)).to.equal('');
        expect(await plotTexts(page)).to.include.members(texts);
        const { names, model, score } = await reproduce(page);
        expect(names).to.deep.equal(['model.json', 'train.mjs', 'penguins.csv']);
        expect(score).to.be.above(least);
        expect(model.steps.at(-1).toJSON().type).to.equal(type);
        expect(model.steps.at(-1).options).to.include(options);
        expect('Sex' in model.steps[0].treatments).to.equal(values.Sex !== false);
        expect(model.predict(await readCsv(folder.at('penguins.csv')))).to.have.lengthOf(344);
      }));
  }

  for (const [title, name, text] of [
    ['Cars', 'cars.csv', 'Horsepower'],
    ['Postal codes', 'postal-codes.csv', 'latitude'],
  ]) {
    it(`trains on a sample as it comes: ${title}`, () =>
      play(async (page) => {
        await pickSample(page, title, name);
        const [rows] = /[\d,]+ rows/.exec(await textOf(page, 'data-summary'));
        expect(await button(page, title).textContent()).to.include(`${title}${rows}`);
        expect(await train(page)).to.equal('');
        expect(await plotTexts(page)).to.include(text);
        await reproduce(page);
      }));
  }

  it('draws the loss as it falls, cancels, and trains again', () =>
    play(async (page) => {
      await pickSample(page, 'Flights', 'flights.csv');
      await fill(page, { Clusters: 5000 });
      const [worker] = await Promise.all([
        page.waitForEvent('worker'),
        button(page, 'Train').click(),
      ]);
      const note = page.locator('#learning-plot text', { hasText: 'after' });
      const first = await note.textContent();
      const later = await note.filter({ hasNotText: first }).textContent();
      const [before, after] = [first, later].map((text) => parseFloat(text.replaceAll(',', '')));
      expect(after).to.be.at.most(before);
      expect(await textOf(page, 'status')).to.equal('Training…');

      await Promise.all([worker.waitForEvent('close'), button(page, 'Cancel').click()]);
      expect(await textOf(page, 'status')).to.equal('Cancelled');
      expect(await page.getByRole('link').count()).to.equal(0);
      await fill(page, { Clusters: 2, 'Most iterations': 2 });
      expect(await train(page)).to.equal('');
      expect(await textOf(page, 'score-note')).to.equal('silhouette on 40,000 held-out rows');
    }));

  it('keeps the names and labels of a dropped file as text, on the page and in the code', () =>
    play(async (page) => {
      const name = '<b>"a\'`${b}`\\\u2028.csv';
      const columns = ['<img src=x>', '"); process.exit(3); ("', '__proto__', '*/ ${1}\u202e\\'];
      const labels = ['<script>1</script>', '</text><i>'];
      const rows = range(40).map((i) => [(i % 2) * 10 + (i % 7), i % 3, i % 5, labels[i % 2]]);
      const csv = Papa.unparse([columns, ...rows]);
      folder.write(name, csv);
      await dropFile(page, name, csv);
      await page.getByText('has 40 rows').waitFor();
      await fill(page, { Algorithm: 'RandomForestClassifier' });
      expect(await train(page)).to.equal('');

      expect(await textOf(page, 'data-summary')).to.include(name);
      expect(await page.locator('#target option').allTextContents()).to.deep.equal(columns);
      expect(await plotTexts(page)).to.include.members([...labels, ...columns.slice(0, 3)]);
      expect(await page.locator('main :is(b, i, img, script)').count()).to.equal(0);
      expect(await textOf(page, 'code')).to.not.match(/[\u2028\u202e]/);
      const { names, model } = await reproduce(page);
      expect(names).to.deep.equal(['model.json', 'train.mjs']);
      expect(model.predict(await readCsv(folder.at(name)))).to.deep.equal(
        rows.map((row) => row[3]),
      );
    }));

  it('says what is wrong with a file, and keeps the last good one', () =>
    play(async (page) => {
      for (const [name, content, problem] of [
        ['ragged.csv', 'a,b\n1,2\n3,4\n5,6,7\n8,9\n', 'line 4'],
        ['empty.csv', '', 'nothing to read'],
        ['header.csv', 'a,b\n', 'no rows'],
        ['picture.png', readFileSync(PICTURE), 'parseCsv'],
        ['wide.csv', `${range(5001)}\n`.repeat(3), '5,001 columns'],
      ]) {
        await chooseFile(page, name, content);
        expect(await page.getByRole('alert').filter({ hasText: name }).textContent()).to.include(
          problem,
        );
      }
      expect(await train(page)).to.equal('');
      expect(await textOf(page, 'status')).to.include('trained on 275 rows');
      await chooseFile(
        page,
        'line.csv',
        `x,y\n${range(20)
          .map((i) => [i, 2 * i + 1])
          .join('\n')}`,
      );
      await waitForFile(page, 'line.csv');
      expect([
        await textOf(page, 'data-error'),
        await page.getByRole('link').count(),
      ]).to.deep.equal(['', 0]);
      expect([await train(page), await textOf(page, 'score')]).to.deep.equal(['', '1.000']);
    }));

  it("gives fitkit's error for a bad choice, and then takes a good one", () =>
    play(async (page) => {
      for (const [values, problem] of [
        [{ Algorithm: 'Lasso' }, 'Adelie'],
        [{ Algorithm: 'KMeans', Clusters: 1000 }, 'k is 1000, but x has only 275 rows'],
        [{ Clusters: 2.5 }, '2.5'],
      ]) {
        await fill(page, values);
        expect(await train(page)).to.include(problem);
        expect(await textOf(page, 'status')).to.equal('Failed');
      }
      await fill(page, { Clusters: 3 });
      await button(page, 'All or none').click();
      expect(await train(page)).to.include('no columns');
      await button(page, 'All or none').click();
      expect(await train(page)).to.equal('');
      await chooseFile(page, 'short.csv', 'a,b\n1,2\n');
      await waitForFile(page, 'short.csv');
      expect(await train(page)).to.include('too few rows');
    }));

  it('keeps the score and the downloads when there are too many classes to plot', () =>
    play(async (page) => {
      await chooseFile(
        page,
        'many.csv',
        `x,y\n${range(700)
          .map((i) => [i % 70, `c${i % 70}`])
          .join('\n')}`,
      );
      await waitForFile(page, 'many.csv');
      await fill(page, { Algorithm: 'KNNClassifier' });
      expect([await train(page), await textOf(page, 'score')]).to.deep.equal(['', '100.0%']);
      expect(await textOf(page, 'result-plot')).to.include('there are 70 classes');
      expect(await page.getByRole('link').count()).to.equal(2);
    }));

  it('works from the keyboard, with a label on each control, on a narrow screen', () =>
    play(
      async (page) => {
        const focused = () =>
          page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
        const visited = [];
        while (visited.at(-1) !== 'train' && visited.length < 30) {
          await page.keyboard.press('Tab');
          visited.push(await focused());
        }
        expect(visited).to.include.members([
          'file',
          'model',
          'target',
          'option-regularization',
          'train',
        ]);
        await page.keyboard.press('Enter');
        await page.locator('#result-plot svg').waitFor();
        expect(await focused()).to.equal('train');
        await page.keyboard.press('Tab');
        expect(await focused()).to.equal('Download model');

        const unlabelled = await page
          .locator('input, select')
          .evaluateAll((all) => all.filter(({ labels }) => labels.length === 0).length);
        expect(unlabelled).to.equal(0);
        const edges = await page
          .locator('.card, button, select, a, svg')
          .evaluateAll((all) => all.map((own) => own.getBoundingClientRect().right));
        expect(Math.max(...edges)).to.be.at.most(360);
      },
      { viewport: { width: 360, height: 640 } },
    ));
});
