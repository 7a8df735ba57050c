import { expect } from 'chai';
import { KMeans } from 'fitkit';
import { expectClose } from '../support/assertions.js';
import { range, sortRows } from '../support/data.js';
import { COMMAND, runNode } from '../support/processes.js';
import { meanOf, nearestOf } from '../support/textbook.js';
import { parseRows, pathOf, readText } from './data.js';

const SEEDS = 40;

describe('KMeans on public data', () => {
  it("equals Flink's example job", () => {
    const files = [
      '--points',
      pathOf('samples/points.txt'),
      '--centroids',
      pathOf('samples/centroids.txt'),
    ];
    const { stdout, stderr } = runNode([COMMAND, 'kmeans', ...files, '--summary']);
    expectClose(parseRows(stdout), [
      [1, -4.904, -45.118, 10],
      [2, 46.732, -48.337, 10],
      [3, 26.636, 47.53, 10],
      [4, -32.843, 35.964, 10],
    ]);
    expectClose(Number(/cost ([\d.]+)/.exec(stderr)[1]), 5326.02666);
  });

  it("equals Spark's example", () => {
    const model = new KMeans({ k: 2 }).fit(parseRows(readText('libsvm/spark/kmeans_data.txt')));
    expectClose(sortRows(model.centroids), [
      [0.1, 0.1, 0.1],
      [9.1, 9.1, 9.1],
    ]);
    expectClose(model.cost, 0.12);
  });

  for (const set of ['s1', 's2', 's3', 's4', 'a1', 'a2', 'a3', 'unbalance', 'birch1', 'birch2']) {
    it(`puts one centroid in every true cluster of ${set}, for at least 95% of ${SEEDS} seeds`, () => {
      const x = parseRows(readText(`clustering/${set}.data`));
      const labels = parseRows(readText(`clustering/${set}.labels0`)).flat();
      const truth = [...new Set(labels)].map((label) =>
        meanOf(x.filter((_, i) => labels[i] === label)),
      );
      const k = truth.length;
      // Fränti's centroid index is 0: each side's nearest on the other side are all different.
      const covers = (from, to) => new Set(from.map((point) => nearestOf(point, to))).size === k;
      const found = range(SEEDS).filter((seed) => {
        const { centroids } = new KMeans({ k, seed }).fit(x);
        return covers(centroids, truth) && covers(truth, centroids);
      });
      expect(found.length).to.be.at.least(0.95 * SEEDS);
    });
  }
});
