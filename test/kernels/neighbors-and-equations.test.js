import { expect } from 'chai';
import fc from 'fast-check';
import * as descent from '../../dist/kernels/descend.js';
import * as equations from '../../dist/kernels/equations.js';
import * as screen from '../../dist/kernels/screen-pairs.js';
import { forAll } from '../support/assertions.js';
import { awkwardRows } from '../support/data.js';

const fill = (array, valueAt) => array.forEach((_, i) => (array[i] = valueAt(i)));

describe('the kernels of the neighbour search and of ALS, and their twins', () => {
  it('list the same pairs', () => {
    forAll(fc.tuple(fc.integer({ min: 1, max: 20 }), fc.nat(999)), ([pairs, seed]) => {
      const run = (suffix) => {
        const space = screen.createScreenSpace(pairs, 32);
        fill(space.queries, (i) => 4000 * Math.sin(i + seed));
        fill(space.codes, (i) => 4000 * Math.cos(i * seed));
        fill(space.gains, (i) => Math.sin(i) ** 2);
        fill(space.lines, (i) => 1e6 * Math.sin(i * i + seed));
        const count = screen[`screenPairs${suffix}`](space, 8, [8, 32], seed);
        return space.hits.slice(0, screen.HIT * count).join();
      };
      expect(run('')).to.equal(run('Twin'));
    });
  });

  it('make the same weights and pulls of amounts', () => {
    const amounts = fc.array(
      fc.oneof(fc.constant(0), fc.double({ min: -9, max: 1e9, noNaN: true })),
    );
    forAll(fc.tuple(amounts, fc.constantFrom(0, 1, 0.3)), ([given, alpha]) => {
      const run = (suffix) => {
        const space = equations.createEquationSpace(new Float64Array(0), 1, given.length);
        space.weights.fill(7).set(given);
        equations[`weighAmounts${suffix}`](space, given.length, alpha);
        return [space.sums, ...given.map((_, i) => [space.weights[i], space.pulls[i]])].join();
      };
      expect(run('')).to.equal(run('Twin'));
    });
  });

  it('give the same bits for sums, products and solutions', () => {
    forAll(awkwardRows({ rows: [1, 150], columns: [1, 21] }), (rows) => {
      const [size, count] = [rows[0].length, rows.length];
      const stride = equations.strideOf(size);
      const table = new Float64Array(count * stride);
      rows.forEach((row, i) => table.set(row, i * stride));
      const run = (suffix) => {
        const base = new Float64Array(stride * stride).map((_, at) => Math.sin(at) / 99);
        const space = equations.createEquationSpace(
          table,
          size,
          count,
          count % 3 ? base : undefined,
        );
        fill(space.picks, (i) => (i < count ? (7 * i) % count : 0));
        fill(space.weights, (i) => (i < count ? 1 + (i % 3) : 0));
        fill(space.pulls, (i) => (i < count ? Math.sin(i) : 0));
        fill(space.solution, (j) => (j < size ? Math.cos(j) : 0));
        space.ridges.fill(2);
        for (const array of [space.matrix, space.right]) array.fill(0);
        const padded = equations.BUNDLE * Math.ceil(count / equations.BUNDLE);
        const descended = [
          descent[`descend${suffix}`](space, suffix ? padded : count, 0),
          ...space.solution,
        ];
        equations[`addEquations${suffix}`](space, count);
        equations[`solveEquations${suffix}`](space);
        return [...descended, ...space.right, ...space.solution].join();
      };
      expect(run('')).to.equal(run('Twin'));
    });
  });
});
