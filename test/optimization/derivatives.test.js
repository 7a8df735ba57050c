import { dataOf } from '../../dist/engine/blocks.js';
import { solve } from '../../dist/engine/solve.js';
import { toSparse } from '../../dist/data/convert.js';
import { FAMILIES } from '../../dist/optimization/families.js';
import { evaluate, findDiagonal } from '../../dist/optimization/objective.js';
import { expectClose } from '../support/assertions.js';
import { range, uniform } from '../support/data.js';

const [ROWS, COLUMNS, STEP] = [9, 66, 1e-6];
const DENSE = {
  rows: ROWS,
  columns: COLUMNS,
  values: uniform(ROWS, COLUMNS).data.map((v) => (v < 0.5 ? 0 : v)),
};

/** Each loss, its targets, its outputs, and whether its curvature is the true second derivative. */
const CASES = [
  [{ name: 'squared' }, (i) => i, 1, true],
  [{ name: 'logistic' }, (i) => (i % 2) * 2 - 1, 1, true],
  [{ name: 'hinge' }, (i) => (i % 2) * 2 - 1, 1, false],
  [{ name: 'softmax' }, (i) => i % 3, 3, true],
  ...Object.entries(FAMILIES).flatMap(([family, { links }]) =>
    links.map((link, place) => [
      { name: 'deviance', family, link },
      (i) => (i + 1) / 10,
      1,
      place === 0,
    ]),
  ),
];

describe('the derivatives of the objective', () => {
  for (const [loss, targetOf, outputs, isExact] of CASES) {
    it(`equal finite differences for ${Object.values(loss).join(' ')}`, () => {
      const size = outputs * (COLUMNS + 1);
      const point = uniform(1, size, 1).data.map((v, j) => (j === 0 ? 0.7 : (v - 0.5) / 20));
      for (const x of [DENSE, toSparse(DENSE)]) {
        const data = dataOf(x, {
          targets: Float64Array.from(range(ROWS), targetOf),
          weights: Float64Array.from(range(ROWS)),
        });
        const frame = { hasIntercept: true, center: uniform(1, COLUMNS, 2).data };
        const objective = { data, loss, frame, weight: 36, l1: 0, l2: 0.3 };
        const { hessian } = solve(evaluate(objective, point, true));
        const { gradient } = solve(evaluate(objective, point));
        expectClose(
          solve(findDiagonal(objective, point)),
          range(size).map((j) => hessian[j * size + j]),
        );
        for (const j of [0, 1, 40, size - 1]) {
          const [up, down] = [STEP, -STEP].map((step) =>
            solve(evaluate(objective, point.with(j, point[j] + step))),
          );
          expectClose(gradient[j], (up.value - down.value) / (2 * STEP), 1e-7);
          if (!isExact) continue;
          const bends = range(size).map((i) => (up.gradient[i] - down.gradient[i]) / (2 * STEP));
          expectClose(hessian.subarray(j * size, (j + 1) * size), bends, 1e-7);
        }
      }
    });
  }
});
