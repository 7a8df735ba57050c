import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import * as fitkit from 'fitkit';
import {
  chiSquaredTest,
  correlation,
  correlationAsync,
  describe as summarise,
  describeAsync,
  kolmogorovSmirnovTest,
  SparseMatrix,
  tTest,
} from 'fitkit';
import { openCsv, openLibSVM, writeCsv } from 'fitkit/node';
import { oneSampleTail } from '../../dist/analysis/kolmogorov.js';
import { chiSquaredTail } from '../../dist/base/distributions.js';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows, customers, peerFixture, range } from '../support/data.js';
import { useFolder } from '../support/processes.js';

const PEER = peerFixture('statistics');
const expectRatio = (actual, expected, tolerance, place) =>
  expect(actual, place).to.be.closeTo(expected, tolerance * Math.abs(expected));

describe('describe', () => {
  const folder = useFolder();

  it("equals NumPy's", () => {
    const found = summarise(PEER.x, { quantiles: PEER.shares });
    expectClose(
      found.map(({ mean, deviation, quantiles }) => [mean, deviation, ...quantiles]),
      PEER.summaries,
    );
  });

  it('has the quantiles of a sort, dense or sparse', () => {
    forAll(
      fc.tuple(awkwardRows({ rows: [1, 41], scales: [1, 1e-200, 1e200] }), fc.boolean()),
      ([x, isSparse]) => {
        const shares = x.map((_, i) => i / Math.max(1, x.length - 1));
        summarise(isSparse ? SparseMatrix.from(x) : x, { quantiles: shares }).forEach(
          ({ min, max, quantiles }, j) => {
            const sorted = x.map((row) => row[j]).sort((a, b) => a - b);
            expect([min, max]).to.deep.equal([sorted[0], sorted.at(-1)]);
            quantiles.forEach((own, i) =>
              expect(own).to.be.closeTo(sorted[i], 1e-13 * Math.max(max, -min)),
            );
          },
        );
      },
      30,
    );
  });

  it('counts gaps, and prints columns of every type as a table', () => {
    const table = summarise(
      [1, 3, null].map((n) => ({
        n,
        'a\tb': 'x',
        on: n === 1,
        day: n && new Date(864e5 * n),
        none: null,
      })),
      { quantiles: [0.5] },
    );
    expect(
      inspect(table)
        .split('\n')
        .map((line) => line.trim().split(/ {2,}/).join('|')),
    ).to.deep.equal([
      'type|count|gaps|mean|deviation|min|50%|max',
      'n|number|2|1|2|1.41421|1|2|3',
      'a\\u0009b|text|3|0',
      'on|boolean|3|0|0.333333|0.57735|0|0|1',
      'day|date|2|1|1970-01-03|1.41421 days|1970-01-02|1970-01-03|1970-01-04',
      'none|number|0|3',
    ]);
    expect(summarise([1e200, 3e200, NaN])[0]).to.include({
      mean: 2e200,
      gaps: 1,
      deviation: Math.SQRT2 * 1e200,
    });
    expectError(() => summarise([{ a: Infinity }]), 'invalid-input', '"a"');
    expectError(() => summarise([]), 'invalid-input', 'no rows');
  });

  it('gives the same from a source', async () => {
    await writeCsv(folder.at('x.csv'), customers(300));
    expect(await describeAsync(openCsv(folder.at('x.csv'), { memoryBudget: 0 }))).to.deep.equal(
      summarise(customers(300)),
    );
    const sparse = await describeAsync(openLibSVM(folder.write('x.svm', '1 2:4\n0 1:2\n')));
    expect(sparse).to.deep.equal(
      summarise([
        [0, 4],
        [2, 0],
      ]),
    );
  });
});

describe('correlation', () => {
  const folder = useFolder();

  it("equals SciPy's, with ties and offsets, and from a source", async () => {
    for (const method of ['pearson', 'spearman']) {
      expectClose(correlation(PEER.x, { method }).to2DArray(), PEER[method]);
      expectClose(
        correlation(
          PEER.x.map((row) => row.map((value) => value + 1e6)),
          { method },
        ).to2DArray(),
        PEER[method],
        1e-9,
      );
      expectClose(
        (
          await correlationAsync(openCsv(folder.write('x.csv', PEER.x.join('\n'))), { method })
        ).to2DArray(),
        PEER[method],
      );
      expect(
        correlation(
          [
            [0.1, 1],
            [0.1, 2],
            [0.1, 4],
          ],
          { method },
        ).to2DArray(),
      ).to.deep.equal([
        [NaN, NaN],
        [NaN, 1],
      ]);
    }
  });
});

describe('tests of significance', () => {
  it("equal SciPy's, also far out in the tails", () => {
    PEER.tests.forEach(([name, given, expected], i) => {
      const { statistic, pValue } = fitkit[name](...given);
      [statistic, pValue].forEach((own, k) => expectRatio(own, expected[k], 1e-10, `${name} ${i}`));
    });
    for (const [value, freedom, chance] of PEER.chiSquared)
      expectRatio(chiSquaredTail(value, freedom), chance, 1e-11);
    for (const [distance, count, chance] of PEER.kolmogorov) {
      // Beyond 140 values, SciPy takes a series of its own.
      expectRatio(
        oneSampleTail(distance, count),
        chance,
        count <= 140 ? 1e-9 : 1e-4,
        `${distance} of ${count}`,
      );
    }
  });

  it('count the orders of two small samples', () => {
    const distanceOf = (mask, size) => {
      const parts = [1, 0].map((side) => range(size).filter((i) => ((mask >> i) & 1) === side));
      return { count: parts[0].length, ...kolmogorovSmirnovTest(...parts) };
    };
    const all = range(2 ** 8 - 2).map((mask) => distanceOf(mask + 1, 8));
    for (const { count, statistic, pValue } of all) {
      const alike = all.filter((other) => other.count === count);
      expectClose(
        pValue,
        alike.filter((other) => other.statistic >= statistic).length / alike.length,
      );
    }
  });

  it('say what is wrong with their input', () => {
    const cases = [
      [() => tTest([1, null]), 'sample[1] is null'],
      [() => tTest([1]), 'at least 2'],
      [() => tTest([1, 1], [1, 1]), 'nothing to test'],
      [() => tTest([1, 2], [1, 2, 3], { paired: true }), 'same length'],
      [() => chiSquaredTest([1, -1]), 'observed[1] is -1'],
      [() => chiSquaredTest([1, 2], [1, 0]), 'above 0'],
      [
        () =>
          chiSquaredTest([
            [1, 0],
            [2, 0],
          ]),
        'column 1',
      ],
      [() => kolmogorovSmirnovTest([1], 'norm'), "'normal'"],
      [() => kolmogorovSmirnovTest([1, 2], (value) => 1 / value), 'rises from 0 to 1'],
    ];
    for (const [call, part] of cases) expectError(call, 'invalid-input', part);
    expect(tTest([1, 1], [2, 2])).to.include({ statistic: -Infinity, pValue: 0 });
  });

  it('compares means whose differences would overflow', () => {
    const [a, b] = [
      [2, 3, -2],
      [-2, 0, 0.2],
    ].map((own) => own.map((value) => value * 5e307));
    // In those units the means are 1 and -0.6, and the variances 7 and 1.48.
    expectClose(tTest(a, b).statistic, 1.6 / Math.sqrt((7 + 1.48) / 3));
    expectClose(tTest(a, -1e308).statistic, 3 / Math.sqrt(7 / 3));
  });
});
