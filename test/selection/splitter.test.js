import { expect } from 'chai';
import fc from 'fast-check';
import * as fitkit from 'fitkit';
import { matrix, sparse } from 'mathjs';
import { Matrix } from 'ml-matrix';
import { expectError, forAll } from '../support/assertions.js';
import { peerFixture, range, sum } from '../support/data.js';
import { runNode } from '../support/processes.js';

const { DenseMatrix, SparseMatrix, Splitter } = fitkit;
const { kFoldSplit, multiRandomSplit, randomSplit, timeSeriesSplit } = Splitter;
const { trainTestHoldoutSplit, trainTestSplit } = Splitter;

const sizes = (parts) => Object.values(parts).map((part) => part.length);
const sorted = (rows) => rows.toSorted((a, b) => a - b);
const labelled = (classes) =>
  fc.array(fc.nat(classes - 1), { minLength: 12, maxLength: 150, size: 'max' });
const someWeights = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 4 });

describe('Splitter', () => {
  it('has six functions, which are also named exports', () => {
    expect(Object.keys(Splitter)).to.have.length(6);
    for (const [name, split] of Object.entries(Splitter)) expect(fitkit[name]).to.equal(split);
  });

  it('gives exact sizes by default', () => {
    expect(sizes(trainTestSplit(range(100)))).to.deep.equal([60, 40]);
    expect(sizes(trainTestHoldoutSplit(range(100)))).to.deep.equal([60, 30, 10]);
    expect(sizes(multiRandomSplit(range(12), [1, 0, 2]))).to.deep.equal([4, 0, 8]);
    expect(kFoldSplit(range(47), 4).map(({ testing }) => testing.length)).to.deep.equal([
      12, 12, 12, 11,
    ]);
    const fraction = fc.double({ min: 0.001, max: 0.999, noNaN: true });
    forAll(fc.tuple(fc.integer({ min: 1, max: 300 }), fraction), ([rows, share]) => {
      expect(randomSplit(range(rows), share)[0]).to.have.length(Math.round(share * rows));
    });
  });

  it('gives parts that are disjoint, complete and in order, in every mode', () => {
    const mode = fc.constantFrom('plain', 'loose', 'strata', 'groups', 'loose groups', 'both');
    forAll(
      fc.tuple(labelled(3), someWeights, mode, fc.nat()),
      ([labels, weights, way, seed]) => {
        const rows = range(labels.length);
        const groups = /groups|both/.test(way)
          ? rows.map((row) => Math.floor(Math.sqrt(2 * row)))
          : undefined;
        const stratify = /strata|both/.test(way) && labels;
        const options = { seed, precise: !way.includes('loose'), stratify, groups };
        const folds = kFoldSplit(rows, 4, options);
        const splits = [
          multiRandomSplit(rows, weights, options),
          folds.map((fold) => fold.testing),
        ];
        for (const parts of [...splits, ...folds.map(Object.values)]) {
          expect(sorted(parts.flat())).to.deep.equal(rows);
          for (const part of parts) expect(part).to.deep.equal(sorted(part));
          if (options.precise && groups) expect(sizes(parts)).to.not.include(0);
          if (!groups) continue;
          const found = parts.map((part) => new Set(part.map((row) => groups[row])).size);
          expect(sum(found)).to.equal(new Set(groups).size);
        }
      },
      300,
    );
  });

  it('gives each row the same chance, and repeats for a seed', () => {
    const stratify = range(10).map((row) => row < 3);
    for (const options of [{}, { precise: false }, { stratify }, { groups: range(10) }]) {
      const draw = (seed) => randomSplit(range(10), 0.3, { ...options, seed })[0];
      const drawn = range(2000).flatMap(draw);
      // The count is binomial, with mean 600 and deviation 20.
      for (const row of range(10))
        expect(drawn.filter((r) => r === row).length).to.be.closeTo(600, 90);
      expect(draw(5)).to.deep.equal(draw(5));
    }
    expect(randomSplit(range(99), 0.3, false)).to.deep.equal(
      randomSplit(range(99), 0.3, { precise: false }),
    );
  });

  it('gives each part its share of each class', () => {
    forAll(
      fc.tuple(labelled(5), someWeights, fc.nat()),
      ([y, weights, seed]) => {
        const [data, options] = [
          { x: y, y },
          { stratify: true, seed },
        ];
        const check = (parts, shares, slack) =>
          parts.forEach((part, p) => {
            for (const label of new Set(y)) {
              const count = (list) => list.filter((other) => other === label).length;
              expect(Math.abs(count(part.y) - count(y) * shares[p])).to.be.below(slack);
            }
          });
        check(
          kFoldSplit(data, 5, options).map((fold) => fold.testing),
          Array(5).fill(0.2),
          1,
        );
        const parts = multiRandomSplit(data, weights, options);
        check(
          parts,
          parts.map((part) => part.y.length / y.length),
          weights.length > 2 ? 2 : 1,
        );
      },
      300,
    );
  });

  it('evens out groups of very different sizes, and their classes', () => {
    const groups = [...Array(100).fill('large'), ...range(200).map((row) => row >> 1)];
    const folds = kFoldSplit(range(300), 3, { groups });
    expect(folds.map((fold) => fold.testing.length)).to.deep.equal([100, 100, 100]);
    const y = range(120).map((row) => row < 12);
    const options = { groups: range(120).map((row) => row >> 2), stratify: true };
    for (const { testing } of kFoldSplit({ x: y, y }, 3, options)) {
      expect([testing.y.length, sum(testing.y)]).to.deep.equal([40, 4]);
    }
  });

  it('splits a time series as scikit-learn does', () => {
    expect(timeSeriesSplit(range(14), 3).map(Object.values)).to.deep.equal(
      peerFixture('selection').timeSeries,
    );
  });

  it('leaves a gap in a time series', () => {
    expect({ ...timeSeriesSplit(range(6), 1, { gap: 2 })[0] }).to.deep.equal({
      training: [0],
      testing: [3, 4, 5],
    });
    expectError(() => timeSeriesSplit(range(6), 1, { gap: 3 }), 'invalid-option', 'gap');
  });

  it("splits every list that has a value for each row, and keeps a dataset's groups whole", () => {
    const data = { x: range(6), y: range(6), ids: range(6), groups: [...'aaabbb'], names: ['a'] };
    for (const { testing } of kFoldSplit(data, 2)) {
      expect([testing.ids, testing.names, new Set(testing.groups).size]).to.deep.equal([
        testing.x,
        ['a'],
        1,
      ]);
    }
  });

  it('keeps the type of the data, gaps included, and keeps a dataset in step', () => {
    const rows = range(9).map((i) => [i, 0, i === 4 ? NaN : -i - 1]);
    const dense = new DenseMatrix(Float64Array.from(rows.flat()), 9, 3);
    for (const x of [
      rows,
      dense,
      SparseMatrix.from(dense),
      new Matrix(rows),
      matrix(rows),
      sparse(rows),
    ]) {
      const data = { x, y: Int8Array.from(range(9)), sampleWeight: range(9), name: 'kept' };
      for (const part of Object.values(trainTestSplit(data))) {
        expect(part.x).to.be.instanceOf(x.constructor);
        expect(part.y).to.be.instanceOf(Int8Array);
        expect([[...part.y], 'kept']).to.deep.equal([part.sampleWeight, part.name]);
        expect(part.x.to2DArray?.() ?? part.x.valueOf()).to.deep.equal(
          part.sampleWeight.map((i) => rows[i]),
        );
      }
      expect(trainTestSplit(x).testing).to.be.instanceOf(x.constructor);
    }
  });

  it('makes a part once while its fold is in use, and is not upset by a later sort', () => {
    const rows = range(20);
    const [folds, expected] = [kFoldSplit(rows, 4), kFoldSplit(range(20), 4).map(Object.values)];
    rows.reverse();
    expect(folds.map(Object.values)).to.deep.equal(expected);
    expect(folds[1].training).to.equal(folds[1].training);
  });

  it('lets go of the parts of earlier folds', () => {
    const program = `
      import { kFoldSplit } from 'fitkit';
      const folds = kFoldSplit(new Float64Array(100), 10);
      const parts = folds.map((fold) => new WeakRef(fold.training));
      await new Promise(setImmediate);
      gc();
      console.log(parts.filter((part) => part.deref()).length, folds.length);`;
    expect(runNode(['--expose-gc', '--input-type=module', '-e', program]).stdout).to.equal(
      '1 10\n',
    );
  });

  it('takes a million rows, and a fold for each row', () => {
    const rows = new Int32Array(1e6).map((_, i) => i % 1000);
    expect(trainTestSplit(rows, 0.8, { stratify: rows }).testing).to.have.length(200_000);
    expect(trainTestSplit(rows, 0.8, { groups: rows }).testing).to.have.length(200_000);
    expect(kFoldSplit(range(20_000), 20_000)[7].testing).to.have.length(1);
  });

  it('refuses what it cannot split', () => {
    const rows = range(4);
    for (const fraction of [0, 1, -0.5, 60, NaN, '0.5']) {
      expectError(() => trainTestSplit(rows, fraction), 'invalid-option', 'fraction');
    }
    for (const weights of [[], [0, 0], [1, -1], [1, NaN], [Infinity], 3]) {
      expectError(() => multiRandomSplit(rows, weights), 'invalid-option', 'weights');
    }
    expectError(() => trainTestHoldoutSplit(rows, [1, 1]), 'invalid-option', 'array of 3');
    for (const k of [1, 2.5, undefined])
      expectError(() => kFoldSplit(rows, k), 'invalid-option', 'k must');
    expectError(() => trainTestSplit(rows, rows), 'invalid-input', '{ x, y }');
    expectError(
      () => kFoldSplit(rows, 2, { stratify: [0.1, 0.2, 3, 4] }),
      'invalid-input',
      'amounts',
    );
    expectError(() => kFoldSplit(rows, 5), 'invalid-input', 'only 4 rows');
    expectError(() => timeSeriesSplit(rows, 4), 'invalid-input', 'need 5 rows');
    expectError(() => kFoldSplit(rows, 3, { groups: [1, 1, 2, 2] }), 'invalid-input', '2 groups');
    expectError(() => kFoldSplit(rows, 2, { groups: [1] }), 'invalid-input', 'groups has 1 value');
    expectError(() => kFoldSplit(rows, 2, { stratify: true }), 'invalid-option', 'no y');
    expectError(() => kFoldSplit(rows, 2, { stratify: rows, precise: false }), 'invalid-option');
    expectError(() => kFoldSplit(rows, 2, { random_state: 1 }), 'invalid-option', "'seed'");
    expectError(() => kFoldSplit({ x: rows, y: [1] }, 2), 'invalid-input', 'data.y has 1 value');
    for (const data of [[], 'text', null, {}])
      expectError(() => trainTestSplit(data), 'invalid-input', 'data');
  });
});
