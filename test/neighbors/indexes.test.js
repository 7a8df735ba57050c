// Every index must find what a plain scan finds: the same rows, order and distances.
import { expect } from 'chai';
import fc from 'fast-check';
import * as fitkit from 'fitkit';
import { KNN, QuadTree, SparseMatrix } from 'fitkit';
import { finish } from '../../dist/base/steps.js';
import { readRows } from '../../dist/data/input.js';
import { toMetric } from '../../dist/distance/metric-option.js';
import { solve } from '../../dist/engine/solve.js';
import { chooseIndex, indexForScan, indexInTree } from '../../dist/neighbors/choose-index.js';
import { findNearest, findWithin } from '../../dist/neighbors/join.js';
import { expectError, forAll } from '../support/assertions.js';
import { awkwardRows, column, range, topics, uniform } from '../support/data.js';
import { startWorkers, watchJobs } from '../support/workers.js';

const METRICS = {
  euclidean: new fitkit.EuclideanDistanceMetric(),
  'squared-euclidean': new fitkit.SquaredEuclideanDistanceMetric(),
  manhattan: new fitkit.ManhattanDistanceMetric(),
  chebyshev: new fitkit.ChebyshevDistanceMetric(),
  minkowski: new fitkit.MinkowskiDistanceMetric(3),
  cosine: new fitkit.CosineDistanceMetric(),
  tanimoto: new fitkit.TanimotoDistanceMetric(),
};

const rowsOf = (x) => finish(readRows(x, 'test'));

/** For each query, all rows as [index, distance], by a stable sort. */
const scan = (x, queries, metric) =>
  queries.map((query) =>
    x.map((row, index) => [index, metric.distance(query, row)]).sort((a, b) => a[1] - b[1]),
  );
const pairsOf = ({ indices, distances }) => Array.from(indices, (row, at) => [row, distances[at]]);
const firstOf = (lists, k) => lists.flatMap((list) => list.slice(0, k));

function indexesOf(x, metric) {
  const [dense, sparse] = [rowsOf(x), rowsOf(SparseMatrix.from(x))];
  const kinds = metric === 'tanimoto' ? [] : x[0].length <= 6 ? ['k-d', 'quadtree'] : ['k-d'];
  return [
    { kind: 'plain', rows: dense },
    finish(indexForScan(dense, metric)),
    finish(indexForScan(sparse, metric)),
    ...kinds.map((kind) => finish(indexInTree(dense, metric, kind, 3))),
  ];
}

/** Training rows with duplicates, and queries among them, beside them and far outside. */
const problems = fc
  .tuple(
    awkwardRows({ rows: [2, 150], columns: [1, 10], scales: [1, 1, 1e-25, 1e25, 1e-170, 1e150] }),
    fc.integer({ min: 1, max: 12 }),
  )
  .map(([rows, k]) => {
    const half = rows.slice(rows.length >> 2);
    const x = [...half, ...half.slice(0, 9), ...half.slice(0, 2)];
    const far = [-1e6, 0, 3].map((factor) => rows[0].map((value) => factor * value));
    return { x, queries: [...rows.slice(0, 5), x[0], ...far], k: Math.min(k, x.length) };
  });

describe('the indexes of the neighbour search', () => {
  for (const [name, distanceMetric] of Object.entries(METRICS)) {
    it(`all equal a plain scan under ${name}, by count and by radius`, () => {
      const metric = toMetric(distanceMetric);
      forAll(
        problems,
        ({ x, queries, k }) => {
          const lists = scan(x, queries, distanceMetric);
          const radius = lists[0][k - 1][1];
          const within = lists.flat().filter(([, distance]) => distance <= radius);
          for (const index of indexesOf(x, metric)) {
            const join = { index, metric };
            const nearest = solve(findNearest(rowsOf(queries), join, k));
            expect(String(pairsOf(nearest)), index.kind).to.equal(String(firstOf(lists, k)));
            const parts = solve(findWithin(rowsOf(queries), join, radius, 'test'));
            expect(String(parts.flatMap(pairsOf)), index.kind).to.equal(String(within));
          }
        },
        60,
      );
    });
  }

  it('equal it for many queries in a row, with few and with many neighbours, and on a lattice', () => {
    const lattice = (rows) => rows.map((row) => row.map((value) => Math.round(8 * value) / 8));
    for (const shape of [(rows) => rows, lattice]) {
      const [x, queries] = [500, 80].map((rows) => shape(uniform(rows, 2, rows).to2DArray()));
      for (const name of ['euclidean', 'manhattan']) {
        const lists = scan(x, queries, METRICS[name]);
        for (const kind of ['k-d', 'quadtree']) {
          const join = { index: finish(indexInTree(rowsOf(x), name, kind, 4)), metric: name };
          for (const k of [1, 6, 40]) {
            const found = solve(findNearest(rowsOf(queries), join, k));
            expect(String(pairsOf(found))).to.equal(String(firstOf(lists, k)));
          }
        }
      }
    }
  });

  it('equal it where a node has more points than are sorted at once', () => {
    // The outlier leaves all other points in one cell of the root.
    const x = [...uniform(40_000, 2).to2DArray(), [1e4, 1e4]];
    const queries = [x[0], x[39_999], [0.5, 0.5], [9e3, 9e3]];
    const expected = firstOf(scan(x, queries, METRICS.euclidean), 5);
    expect(pairsOf(new KNN().fit(x).search(queries))).to.deep.equal(expected);
  });

  it('equal it on embeddings and on wide sparse rows, whichever form the queries have', () => {
    for (const all of [uniform(420, 385).to2DArray(), topics(420, 300, 7)]) {
      const [x, queries] = [all.slice(20), all.slice(0, 22)];
      for (const name of ['cosine', 'euclidean', 'manhattan', 'tanimoto']) {
        const expected = firstOf(scan(x, queries, METRICS[name]), 5);
        for (const form of [x, SparseMatrix.from(x)]) {
          const model = new KNN({ distanceMetric: name }).fit(form);
          expect(pairsOf(model.search(queries))).to.deep.equal(expected);
          expect(pairsOf(model.search(SparseMatrix.from(queries)))).to.deep.equal(expected);
        }
      }
    }
  });

  it('are chosen by the shape of the data', () => {
    const kindFor = (x, metric = 'euclidean', useQuadTree = 'auto') =>
      finish(chooseIndex(rowsOf(x), { metric, k: 5, useQuadTree })).kind;
    expect(kindFor(uniform(20_000, 2))).to.equal('quadtree');
    expect(kindFor(uniform(20_000, 2), 'euclidean', false)).to.equal('packed');
    expect(kindFor(uniform(100_000, 4))).to.equal('k-d');
    expect(kindFor(uniform(20_000, 20))).to.equal('packed');
    expect(kindFor(uniform(200, 384), 'cosine')).to.equal('packed');
    expect(kindFor(SparseMatrix.from(topics(100, 300, 7)), 'cosine')).to.equal('inverted');
  });

  it('are searched on workers too, with the same answers', async () => {
    await startWorkers(2);
    for (const [rows, columns, count] of [
      [50_000, 2, 100_000],
      [10_000, 40, 4000],
    ]) {
      const [model, queries] = [new KNN().fit(uniform(rows, columns)), uniform(count, columns, 1)];
      const text = (threads) => model.search(queries, { threads }).indices.join();
      const { result, replies } = await watchJobs(() => text(3));
      expect(result === text(1)).to.equal(true);
      expect(replies.map(({ failed }) => !failed))
        .to.include(true)
        .and.not.include(false);
    }
  });
});

describe('QuadTree', () => {
  it('cuts the box of its points into equal quarters', () => {
    const inner = [-0.5, 0.5].flatMap((a) => [-0.5, 0.5].map((b) => [a, b]));
    const points = [...inner, ...inner.map((point) => point.map((value) => 2 * value))];
    const [root, ...children] = new QuadTree(points, { capacity: 2 }).nodes();
    expect(root).to.deep.equal({ min: [-1, -1], max: [1, 1], size: 8, children: [1, 2, 3, 4] });
    expect(children).to.deep.include({ min: [0.5, -1], max: [1, -0.5], size: 2, children: [] });
  });

  it('shares the points of a node among at most 2^d children, down to its capacity', () => {
    forAll(awkwardRows({ rows: [1, 200], columns: [1, 4] }), (points) => {
      const nodes = new QuadTree(points, { capacity: 4 }).nodes();
      expect(nodes[0].size).to.equal(points.length);
      for (const { min, max, size, children } of nodes) {
        expect(children.length).to.be.at.most(2 ** min.length);
        if (children.length === 0 && size > 4) expect(min).to.deep.equal(max);
        const below = children.reduce((total, child) => total + nodes[child].size, 0);
        expect(below).to.equal(children.length > 0 ? size : 0);
      }
    });
  });

  it('ends on identical, collinear and ever closer points, and on the whole range of floats', () => {
    const sets = [
      range(1000).map(() => [1, 1]),
      range(1000).map((i) => [i, 2 * i]),
      range(1000).map((i) => [2 ** -i, 0]),
      range(99).map((i) => [((i % 3) - 1) * Number.MAX_VALUE, i * Number.MIN_VALUE]),
    ];
    const queries = [
      [1, 1],
      [499.5, 999],
      [0, 0],
      [-1e100, 1e100],
    ];
    for (const x of sets) {
      const expected = firstOf(scan(x, queries, METRICS.euclidean), 7);
      expect(pairsOf(new QuadTree(x).search(queries, 7))).to.deep.equal(expected);
    }
  });

  it('finds a point at radius 0', () => {
    const [found] = new QuadTree(column(...range(100))).searchRadius([[50]], 0);
    expect(found).to.deep.equal([{ index: 50, distance: 0, vector: [50] }]);
  });

  it('refuses a metric or a width that it cannot serve, also inside KNN', () => {
    for (const [x, distanceMetric, part] of [
      [[[1]], 'manhattan', "'manhattan'"],
      [uniform(2, 9), 'euclidean', 'at most 8 columns'],
    ]) {
      expectError(() => new QuadTree(x, { distanceMetric }), 'invalid-option', part);
      const model = new KNN({ useQuadTree: true, distanceMetric });
      expectError(() => model.fit(x), 'invalid-option', part, "'auto'");
    }
  });
});
