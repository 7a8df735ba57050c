import { expect } from 'chai';
import fc from 'fast-check';
import {
  createExtremeSpace,
  widenExtremes,
  widenExtremesTwin,
} from '../../dist/kernels/extremes.js';
import { addScatter, addScatterTwin, createScatterSpace } from '../../dist/kernels/scatter.js';
import { forAll } from '../support/assertions.js';
import { awkwardRows, range } from '../support/data.js';

describe('the kernels over columns, and their twins', () => {
  it('give the same bits for sums and Gram matrices', () => {
    const extras = fc.record({ hasTargets: fc.boolean(), isWeighted: fc.boolean() });
    forAll(fc.tuple(awkwardRows({ rows: [1, 100] }), extras), ([rows, own]) => {
      const width = rows[0].length + Number(own.hasTargets);
      const [ours, twins] = [addScatter, addScatterTwin].map((kernel) => {
        const space = createScatterSpace(rows[0].length, own);
        space.rows.fill(NaN).set(rows.flat());
        space.center.fill(0.3).set(rows[0]);
        space.targets.set(rows.map((_, i) => Math.sin(i)));
        space.weights.set(rows.map((_, i) => (i % 4) / 3));
        kernel(space, rows.length, true);
        kernel(space, rows.length);
        const rowOf = (j) => space.gram.slice(j * space.stride + j, j * space.stride + width);
        return [space.sums.slice(0, width), ...range(width).map(rowOf)];
      });
      expect(ours).to.deep.equal(twins);
    });
  });

  it('find the extremes, and notice a value that is not finite', () => {
    const fault = fc.constantFrom(1, 2, NaN, Infinity, -Infinity);
    forAll(fc.tuple(awkwardRows({ rows: [1, 40] }), fault, fc.nat()), ([rows, value, place]) => {
      const [values, columns] = [rows.flat(), rows[0].length];
      values[place % values.length] = value;
      for (const kernel of [widenExtremes, widenExtremesTwin]) {
        const space = createExtremeSpace(columns);
        space.rows.fill(NaN).set(values);
        expect(kernel(space, rows.length)).to.equal(Number.isFinite(value));
        for (const j of Number.isFinite(value) ? range(columns) : []) {
          const column = values.filter((_, at) => at % columns === j);
          expect(space.minimums[j]).to.equal(Math.min(...column));
          expect(space.maximums[j]).to.equal(Math.max(...column));
        }
      }
    });
  });
});
