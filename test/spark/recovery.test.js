import { readFileSync, rmSync } from 'node:fs';
import { expect } from 'chai';
import { KMeans, KNN, SVM } from 'fitkit';
import { openCsv, writePredictions } from 'fitkit/node';
import { useFolder } from '../support/processes.js';
import {
  executors,
  expectAlike,
  linesOf,
  pointsText,
  readParts,
  residentFiles,
  useEngine,
} from './support.js';

const features = ['a', 'b', 'c'];

/** Fit options that call `strike` once after each of some iterations. */
function striking(on, iterations, strike) {
  const left = new Set(iterations);
  return {
    left,
    options: { ...on, onProgress: ({ iteration }) => left.delete(iteration) && strike() },
  };
}

function killExecutor() {
  const living = executors();
  expect(living).to.have.length(2);
  process.kill(living[0].pid, 'SIGKILL');
}

function removeFiles() {
  const files = residentFiles().filter((path) => /-[02]-\d+$/.test(path));
  expect(files).to.not.deep.equal([]);
  for (const path of files) rmSync(path);
}

describe('a fit on Spark that loses what an executor had', () => {
  const [on, folder] = [useEngine(), useFolder()];
  const points = (label) => openCsv(folder.write('x.csv', pointsText(6000)), { features, label });

  async function expectUnharmed(model, source, iterations, strike) {
    const calm = await model.clone().fitAsync(source, on);
    const { left, options } = striking(on, iterations, strike);
    expect((await model.fitAsync(source, options)).toJSON()).to.deep.equal(calm.toJSON());
    expect([...left]).to.deep.equal([]);
  }

  const init = Array.from({ length: 40 }, (_, i) => [i / 100, 0, 0]);
  const kmeans = (iterations) => new KMeans({ init, iterations, convergenceThreshold: 0 });

  it('has the same bits if one is killed within KMeans', () =>
    expectUnharmed(kmeans(8), points(), [3], killExecutor));

  it('has the same bits if one is killed within an SVM, after a checkpoint', () => {
    const model = new SVM({
      blocks: 4,
      iterations: 40,
      localIterations: 200,
      convergenceThreshold: 0,
    });
    return expectUnharmed(model, points('kind'), [36], killExecutor);
  });

  it('has the same bits if files vanish before, at and after a checkpoint', () =>
    expectUnharmed(kmeans(36), points(), [2, 29, 30, 31, 34], removeFiles));
});

describe('more partitions than the driver combines by itself', () => {
  const [on, folder] = [useEngine(35), useFolder()];
  const write = (name, rows) =>
    folder.write(
      name,
      linesOf(rows, (random) => [random(), random()], rows),
    );

  it('give the local model, with the same bits after a loss', async () => {
    const source = openCsv(write('x.csv', 3000));
    const model = new KMeans({
      init: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      iterations: 2,
    });
    const calm = await model.clone().fitAsync(source, on);
    expectAlike(calm.centroids, (await model.clone().fitAsync(source)).centroids);
    const { left, options } = striking(on, [1], removeFiles);
    expect((await model.fitAsync(source, options)).toJSON()).to.deep.equal(calm.toJSON());
    expect(left.size).to.equal(0);
  });

  it('give the local neighbours', async () => {
    const [training, queries] = [openCsv(write('x.csv', 100)), openCsv(write('q.csv', 2))];
    const model = new KNN({ sizeHint: 'queries-are-small' });
    await writePredictions(await model.fitAsync(training, on), queries, folder.at('far'), on);
    await writePredictions(await model.fitAsync(training), queries, folder.at('near.csv'));
    expect(readParts(folder.at('far'))).to.equal(readFileSync(folder.at('near.csv'), 'utf8'));
  });
});
