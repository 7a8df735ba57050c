import { expect } from 'chai';
import fc from 'fast-check';
import { RandomForestRegressor } from 'fitkit';
import { toSparse } from '../../dist/data/convert.js';
import { binDense, binDenseTwin } from '../../dist/kernels/bisect.js';
import { createSplitSpace, SUMS, WEIGHT } from '../../dist/kernels/split-space.js';
import * as splits from '../../dist/kernels/splits.js';
import * as sweeps from '../../dist/kernels/tree-rows.js';
import { createWalker, createWalkerTwin } from '../../dist/kernels/walk.js';
import { forAll } from '../support/assertions.js';
import { awkwardRows, range } from '../support/data.js';

const KERNELS = { ...splits, ...sweeps };
const bitsOf = (values) => Buffer.from(values.slice().buffer).toString('hex');
const withGaps = (rows) =>
  rows.map((row, i) => row.map((value, j) => ((i + 3 * j) % 7 ? value : NaN)));
const toRows = (rows) => ({
  rows: rows.length,
  columns: rows[0].length,
  values: Float64Array.from(rows.flat()),
});

describe('the kernels of trees and their twins', () => {
  it('give the same bits for the sums, the histograms, the best split and the sides of a node', () => {
    const bin = fc.oneof(fc.nat(255), fc.constantFrom(0, 63, 64, 254, 255));
    const nodes = fc.record({
      codes: fc.array(fc.tuple(bin, bin, fc.nat(1), fc.constant(9)), {
        minLength: 3,
        maxLength: 90,
        size: 'max',
      }),
      outputs: fc.constantFrom(1, 3, 4, 7),
      minSamplesLeaf: fc.constantFrom(1, 5),
      slots: fc.integer({ min: 1, max: 4 }),
      from: fc.nat(2),
    });
    forAll(nodes, ({ codes, slots, from, ...rules }) => {
      const run = (suffix) => {
        const call = (name, ...given) => KERNELS[name + suffix](space, ...given);
        const room = { slots: 5, rows: codes.length, codes: 4 * codes.length };
        const space = createSplitSpace(room, { ...rules, scale: 0.5 });
        const { total, means, best } = space;
        const targetOf = (i) =>
          rules.outputs > 1 ? (i * i + (i >> 2)) % rules.outputs : Math.sin(i);
        space.codes.set(codes.flat());
        space.rows.set(range(codes.length).reverse());
        space.pairs.set(codes.flatMap((_, i) => [1.5 + Math.cos(i), targetOf(i)]));
        total.fill(0);
        best.fill(-1);
        const sweep = { from, to: codes.length, center: 0.3 };
        const found = [call('sumRows', sweep, targetOf(from)), bitsOf(total)];
        for (let k = SUMS; k < total.length; k++) means[k] = total[k] / total[WEIGHT];
        call('takeBins', sweep, { codes: space.codes, width: 4 }, Int32Array.of(1, 2, 3, 0));
        call('addRows', sweep, 1, slots);
        found.push(bitsOf(space.cells), bitsOf(space.marks));
        for (const slot of range(5))
          found.push(call('scanHistogram', slot, 10 + slot), bitsOf(best));
        expect([...space.cells, ...space.marks].some(Boolean)).to.equal(false);
        found.push(call('divideRows', sweep, { left: codes[0][0] % 254, gapsGoLeft: from === 1 }));
        return [...found, bitsOf(space.rows), bitsOf(space.pairs)];
      };
      expect(run('')).to.deep.equal(run('Twin'));
    });
  });

  it('give the same bins', () => {
    forAll(
      awkwardRows({ rows: [1, 200], columns: [1, 70] }),
      (rows) => {
        const own = rows[0].map((_, j) => {
          const some = rows.filter((_, i) => i % (1 + j) === 1).map((row) => row[j]);
          return [...Float64Array.from(new Set(some)).sort(), Infinity];
        });
        const offsets = Int32Array.from(
          range(own.length + 1),
          (j) => own.slice(0, j).flat().length,
        );
        const [bins, x] = [
          { offsets, edges: Float64Array.from(own.flat()) },
          toRows(withGaps(rows)),
        ];
        expect(bitsOf(binDense(bins, x))).to.equal(bitsOf(binDenseTwin(bins, x)));
      },
      20,
    );
  });

  it('give the same leaves, for dense or sparse rows', () => {
    forAll(
      fc.tuple(awkwardRows({ rows: [8, 60] }), fc.boolean()),
      ([rows, isSparse]) => {
        const model = new RandomForestRegressor({ trees: 3 }).fit(
          withGaps(rows),
          range(rows.length),
        );
        const { forest } = model.requireFit('').state;
        const dense = toRows(
          withGaps(rows.toReversed()).map((row, i) => row.with(i % row.length, 0)),
        );
        const listed = Int32Array.from(range(rows.length).filter((row) => row % 5 > 0));
        const [found, expected] = [createWalker, createWalkerTwin].map((create) => {
          const walk = create(forest, forest.roots, isSparse ? toSparse(dense) : dense);
          return range(3).map((tree) => [
            ...walk(tree, listed, listed.length).subarray(0, listed.length),
          ]);
        });
        expect(found).to.deep.equal(expected);
      },
      40,
    );
  });
});
