import * as flechette from '@uwdata/flechette';
import * as apache from 'apache-arrow';
import * as arquero from 'arquero';
import { expect } from 'chai';
import { ALS, MultipleLinearRegression, pairwiseDistances, Table, trainTestSplit } from 'fitkit';
import { ExpressionFeatures } from 'fitkit/expression';
import { expectClose, expectError } from '../support/assertions.js';
import { peerFixture, QUIET, range, ratings } from '../support/data.js';

const RECORDS = [
  { a: 1, b: 'x', c: true, d: new Date(5) },
  { a: null, b: null, c: null, d: null },
];

describe('Table', () => {
  it('says its shape as a string', () => {
    expect(String(new Table({ a: [1, 2], b: [3, 4] }))).to.equal('Table of 2 rows: ["a", "b"]');
  });

  it('gives back records and copies of columns', () => {
    const table = Table.from([RECORDS[0], { a: NaN }]);
    table.column('a').fill(7);
    expect([table.rows, table.names, table.toRecords()]).to.deep.equal([
      2,
      ['a', 'b', 'c', 'd'],
      RECORDS,
    ]);
    expect(
      table
        .select(['b'])
        .filter(({ b }) => b)
        .toRecords(),
    ).to.deep.equal([{ b: 'x' }]);
    expect(JSON.stringify(Table.from(JSON.parse('[{"__proto__":1}]')))).to.equal(
      '[{"__proto__":1}]',
    );
  });

  it('makes a dataset', () => {
    const table = new Table({ a: [1, 2], y: ['p', 'q'], b: [3, null] });
    const { x, y } = table.toDataset({ label: 'y' });
    expect([x.names, y]).to.deep.equal([
      ['a', 'b'],
      ['p', 'q'],
    ]);
    expect(table.toDataset({ label: 'y', features: ['b'] }).x.names).to.deep.equal(['b']);
    expectError(() => table.toDataset({ label: 'b' }), 'invalid-input', 'table[1].b', 'filter');
    expectError(() => table.toDataset({ label: 'z' }), 'invalid-input', '"z"', '"a", "y", "b"');
    expectError(() => table.toDataset({ label: 'y', features: ['y'] }), 'invalid-option', 'among');
  });

  it('refuses mixed, nested and uneven columns', () => {
    expectError(
      () => Table.from([{ a: 1 }, { a: '2' }]),
      'invalid-input',
      'data[1].a',
      'data[0].a',
    );
    expectError(() => Table.from([{ a: [1] }]), 'invalid-input', 'several columns');
    expectError(() => new Table({ a: [1], b: [] }), 'invalid-input', 'same length');
  });

  it('reads the tables of Arquero as they show, and splits them into more', () => {
    expect(Table.from(arquero.from(RECORDS)).toRecords()).to.deep.equal(RECORDS);
    const shown = arquero
      .table({ n: range(9) })
      .filter('d.n > 4')
      .orderby(arquero.desc('n'));
    expect(Table.from(shown).column('n')).to.deep.equal([8, 7, 6, 5]);
    const { training } = trainTestSplit(shown, 0.5);
    expect([...training.array('n')]).to.deep.equal(trainTestSplit([8, 7, 6, 5], 0.5).training);
  });

  it('reads the tables of both Arrow libraries alike', () => {
    const bytes = Buffer.from(peerFixture('binary-tables').arrow.plain, 'base64');
    const names = ['count', 'price', 'plan', 'day', 'time'];
    for (const library of [apache, flechette]) {
      const table = library.tableFromIPC(bytes).select(names);
      const last = {
        count: -3,
        price: -20.05,
        plan: 'pro',
        day: new Date(-864e5),
        time: new Date('2000-01-01'),
      };
      expect(Table.from(table).toRecords()[2]).to.deep.equal(last);
      expect(trainTestSplit(table, 0.6).testing).to.be.instanceOf(Table);
    }
  });

  it('lends its names to summaries, formulas, distances and ratings', () => {
    const x = range(6).map((i) => ({ kg: 60 + i * i, m: 2 - i / 10 }));
    const { coefficients } = new MultipleLinearRegression().fit(x, range(6)).summary();
    expect(coefficients.map(({ name }) => name)).to.deep.equal(['intercept', 'kg', 'm']);
    const features = new ExpressionFeatures({ features: { bmi: 'kg / m^2' } }).fit(x);
    expectClose(features.transform([{ m: 2, kg: 80 }]), [[80, 2, 20]]);
    expect(features.featureNames()).to.deep.equal(['kg', 'm', 'bmi']);
    expectClose(pairwiseDistances([{ a: 0, b: 4 }], [{ b: 0, a: 3 }]), [[5]]);

    const triples = ratings(8, 8);
    const records = triples.map(([userId, film, rating]) => ({ rating, film, userId }));
    const [plain, named] = [triples, records].map((data) => new ALS().fit(data, QUIET));
    expect(named.predictOne({ film: 2, userId: 1 })).to.equal(plain.predictOne([1, 2]));
    expect(named.score(records)).to.equal(plain.score(triples));
  });
});
