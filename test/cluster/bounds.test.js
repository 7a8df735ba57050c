import { expect } from 'chai';
import fc from 'fast-check';
import { DenseMatrix } from 'fitkit';
import { descend } from '../../dist/cluster/lloyd.js';
import { createProblem } from '../../dist/cluster/problem.js';
import { dataOf } from '../../dist/engine/blocks.js';
import { solve } from '../../dist/engine/solve.js';
import { forAll } from '../support/assertions.js';
import { awkwardRows, blobs, uniform } from '../support/data.js';

function expectSameWithBounds(x, k, weights) {
  const { rows, columns, data: values } = DenseMatrix.from(x);
  const problem = solve(
    createProblem(dataOf({ rows, columns, values }, { weights }), k, 'euclidean', 'test'),
  );
  const [plain, bounded] = [false, true].map((usesBounds) => {
    const start = values.slice(0, k * columns);
    const { assignment, history } = solve(
      descend({ ...problem, usesBounds }, start, { iterations: 40 }, () => {}),
    );
    return { centroids: assignment.centroids, sizes: assignment.sizes, history };
  });
  expect(bounded).to.deep.equal(plain);
}

describe('the bounds of KMeans', () => {
  it('change no bit of the answer on ties, outliers, offsets and extreme scales', () => {
    const x = awkwardRows({ rows: [30, 400], scales: [1, 1, 1e-18, 1e-42, 1e18, 1e39] });
    forAll(
      fc.tuple(x, fc.integer({ min: 2, max: 30 }), fc.boolean()),
      ([rows, k, weighted]) => {
        expectSameWithBounds(
          rows,
          k,
          weighted ? Float64Array.from(rows, (_, i) => (i + 1) % 3) : undefined,
        );
      },
      300,
    );
  });

  it('change no bit over many blocks and long descents', () => {
    expectSameWithBounds(uniform(40_000, 2), 300);
    expectSameWithBounds(blobs(12_000, 45, 17), 40);
  });
});
