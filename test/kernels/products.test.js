import { expect } from 'chai';
import fc from 'fast-check';
import * as hinge from '../../dist/kernels/hinge.js';
import * as products from '../../dist/kernels/products.js';
import { forAll } from '../support/assertions.js';
import { awkwardRows, range } from '../support/data.js';

describe('the kernels of the linear models and their twins', () => {
  it('give the same bits for products', () => {
    forAll(awkwardRows({ rows: [1, 60], columns: [1, 20] }), (rows) => {
      const run = (suffix) => {
        const space = products.createProductSpace(rows[0].length, 2, 2);
        space.raw.fill(NaN).set(rows.flat());
        space.center.set(rows[0]);
        space.tile.fill(0);
        space.vectors.forEach((_, j) => (space.vectors[j] = Math.sin(j)));
        space.factors.forEach(
          (_, i) =>
            (space.factors[i] = i % 5 && i % space.tileRows < rows.length ? Math.cos(i) : 0),
        );
        for (const name of ['centerRows', 'multiplyRows', 'addRows', 'addGram'])
          products[name + suffix](space, rows.length, 1);
        const own = space.products.subarray(space.tileRows, space.tileRows + rows.length);
        return [space.tile, own, space.sums, space.grams].map((values) =>
          Buffer.from(values.slice().buffer).toString('hex'),
        );
      };
      expect(run('')).to.deep.equal(run('Twin'));
    });
  });

  it('give the same bits for dual steps, dense or sparse', () => {
    forAll(
      fc.tuple(awkwardRows({ scales: [1] }), fc.boolean(), fc.nat(1)),
      ([rows, isSparse, lead]) => {
        const entries = rows.map((row) =>
          [...row.entries()].filter(([, value]) => !isSparse || value !== 0),
        );
        const run = (suffix) => {
          const space = hinge.createHingeSpace(rows.length, 1000, rows[0].length, isSparse);
          space.values.set(entries.flat().map(([, value]) => value));
          if (isSparse) space.indices.set(entries.flat().map(([j]) => j));
          space.offsets.set(range(rows.length + 1).map((i) => entries.slice(0, i).flat().length));
          rows.forEach((_, i) => {
            [space.signs[i], space.alphas[i], space.limits[i]] = [
              i % 3 ? 1 : -1,
              i % 2,
              1 + (i % 4),
            ];
            space.order[i] = rows.length - 1 - i;
          });
          space.parameters.fill(0.1);
          hinge[`stepDuals${suffix}`](space, rows.length, lead, 0.7);
          hinge[`findLacks${suffix}`](space, rows.length, lead);
          return [space.parameters, space.alphas, space.lacks].map((values) => [...values]);
        };
        expect(run('')).to.deep.equal(run('Twin'));
      },
    );
  });
});
