import { expect } from 'chai';
import { CountVectorizer, fromJSON, Imputer, LogisticRegression, OneHotEncoder } from 'fitkit';
import { crossValidate, kFoldSplit, pipeline, StandardScaler } from 'fitkit';
import { DenseMatrix, SparseMatrix, Table, TableVectorizer } from 'fitkit';
import { readCsv } from 'fitkit/node';
import { expectClose, expectError } from '../support/assertions.js';
import { customers, range } from '../support/data.js';
import { Shrink } from '../support/own-steps.js';
import { useFolder } from '../support/processes.js';

const X = customers(200);
const fit = (x, columns) => new TableVectorizer({ columns }).fit(x);

describe('TableVectorizer', () => {
  it('scales numbers and dates, and leaves the columns of 0 and 1', () => {
    const records = [
      { size: 10, day: '2020-01-01', isNew: true, same: 4 },
      { size: 30, day: '2024-01-01', isNew: false, same: 4 },
      { size: null, day: null, isNew: false, same: 4 },
    ];
    const fitted = new TableVectorizer({ scale: true }).fit(records);
    const model = fromJSON(JSON.stringify(fitted));
    const columnOf = (name) =>
      model.transform(records).getColumn(model.featureNames().indexOf(name));
    expect(['size', 'size_(missing)', 'day_years', 'isNew', 'same'].map(columnOf)).to.deep.equal([
      [-1, 1, 0],
      [0, 0, 1],
      [-1, 1, 0],
      [1, 0, 0],
      [0, 0, 0],
    ]);
  });

  it('scales as a scaler does, over many blocks and with weights', () => {
    const table = new Table({
      size: Array.from({ length: 200_000 }, (_, i) => 1e9 + Math.sqrt(i)),
    });
    const sampleWeight = Array.from({ length: table.rows }, (_, i) => i % 3);
    const [own, usual] = [new TableVectorizer({ scale: true }), new StandardScaler()].map((step) =>
      step
        .fit(table, { sampleWeight })
        .transform([{ size: 1e9 }])
        .get(0, 0),
    );
    expectClose(own, usual, 1e-8);
  });

  const folder = useFolder();

  it('goes from a file to a prediction for a record', async () => {
    const lines = X.map((c, i) => [i, c.plan, c.seats, c.country, c.churned ? 'yes' : 'no'].join());
    const file = folder.write(
      'customers.csv',
      ['id,plan,seats,country,churned', ...lines].join('\n'),
    );
    const data = (await readCsv(file)).toDataset({ label: 'churned' });
    const model = pipeline(
      new TableVectorizer(),
      new StandardScaler(),
      new LogisticRegression(),
    ).fit(data.x, data.y);
    expect(model.predictOne({ plan: 'pro', seats: 12, country: 'DE' })).to.equal(false);
    expect(model.predictOne({ country: 'unseen', seats: null, plan: 'free' })).to.equal(true);
    expectError(() => model.predictOne({ plan: 'pro', country: 'DE' }), 'invalid-input', '"seats"');
    expect(crossValidate(model, kFoldSplit(data, 4)).mean).to.be.above(0.9);
  });

  it('picks a treatment for each column', () => {
    const more = X.map((row, i) => ({
      ...row,
      email: `u${i}@x.example`,
      day: row.joined.toISOString(),
      none: null,
    }));
    expect(fit(more).treatments).to.deep.equal({
      ...{ id: 'drop', plan: 'category', seats: 'number', country: 'category', joined: 'date' },
      ...{
        active: 'boolean',
        note: 'text',
        churned: 'boolean',
        email: 'drop',
        day: 'date',
        none: 'drop',
      },
    });
  });

  it('fills and marks gaps, and gives a date its years and its cycles', () => {
    const dates = ['1970-01-01', '1970-01-15', null].map((day) => day && new Date(day));
    const model = fit(new Table({ n: [1, null, 5], d: dates }));
    const cycles = ['d_year_sin', 'd_year_cos', 'd_week_sin', 'd_week_cos'];
    expect(model.featureNames()).to.deep.equal([
      'n',
      'n_(missing)',
      'd_years',
      ...cycles,
      'd_(missing)',
    ]);
    const angle = (2 * Math.PI * 14) / 365.2425;
    expectClose(
      model.transform([
        { n: null, d: '1970-01-15' },
        { n: 2, d: null },
      ]),
      [
        [3, 1, 7 / 365.2425, Math.sin(angle), Math.cos(angle), 0, 1, 0],
        [2, 0, 0, 0, 0, 0, 0, 1],
      ],
    );
    expectError(() => model.transform([{ n: '2', d: null }]), 'invalid-input', 'x[0].n is "2"');
    expectError(() => model.transform([{ n: 2, d: '1/2/2024' }]), 'invalid-input', 'x[0].d');
  });

  it('is dense unless it is wide and mostly zeros', () => {
    expect(fit(X).transform(X)).to.be.instanceOf(DenseMatrix);
    const wide = range(400).map((i) => ({ a: `a${i % 70}`, b: `b${i % 90}`, n: i }));
    expect(fit(wide).transform(wide)).to.be.instanceOf(SparseMatrix).and.include({ columns: 161 });
  });

  it('takes a transformer for a column, uses a copy, and saves it', () => {
    const columns = {
      seats: pipeline(new Imputer({ value: 2 }), new Shrink()),
      active: new OneHotEncoder(),
      note: new CountVectorizer({ vocabulary: ['slow'] }),
    };
    const x = [
      { seats: 8, active: true, note: 'slow slow' },
      { seats: null, active: false, note: '' },
    ];
    const model = fit(x, columns);
    const shrunk = new Shrink().fitTransform([[8], [2]]).getColumn(0);
    const loaded = fromJSON(JSON.stringify(model), { types: [Shrink] });
    expect(loaded.transform(x).to2DArray()).to.deep.equal([
      [shrunk[0], 0, 1, 2],
      [shrunk[1], 1, 0, 0],
    ]);
    expect(loaded.clone().fit(x).toJSON()).to.deep.equal(model.toJSON());
    expect(loaded.featureNames().slice(1)).to.deep.equal([
      'active_false',
      'active_true',
      'note_slow',
    ]);
    expect(columns.active.fitted).to.equal(false);
  });

  it('speaks up about numbers in strings, unknown names and a table of nothing', () => {
    const said = [];
    const x = range(30).map((i) => ({ age: String(20 + i), n: i }));
    new TableVectorizer().fit(x, { onWarning: (text) => said.push(text) });
    expect(said.join()).to.include('"age" has numbers as strings');
    expectError(() => fit(X, { plam: 'drop' }), 'invalid-option', 'Did you mean "plan"');
    expectError(() => fit([{ a: null }]), 'invalid-input', 'every column');
    expectError(() => fit([{ a: Infinity }, { a: 1 }]), 'invalid-input', '"a"', 'infinite');
  });
});
