import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { Table } from 'fitkit';
import { readArrow, readCsv, readParquet, writeCsv } from 'fitkit/node';
import { expectRejection } from '../support/assertions.js';
import { customers, peerFixture } from '../support/data.js';
import { useFolder } from '../support/processes.js';

/** What scripts/fixtures.py has written. */
const WRITTEN = {
  count: [1, null, -3],
  share: [0.5, 1.25, null],
  id: ['4611686018427387905', '2', '3'],
  price: [1.1, null, -20.05],
  name: ['Zoë', null, ''],
  plan: ['pro', 'free', 'pro'],
  active: [true, false, null],
  day: [new Date('2024-03-15'), null, new Date('1969-12-31')],
  time: [null, new Date('2024-03-15T01:02:03.004Z'), new Date('2000-01-01')],
};

describe('files of tables', () => {
  const folder = useFolder();
  const columns = Object.keys(WRITTEN);

  for (const [format, read] of Object.entries({ parquet: readParquet, arrow: readArrow })) {
    const files = Object.entries(peerFixture('binary-tables')[format]);
    const write = (base64) => folder.write('table', Buffer.from(base64, 'base64'));

    for (const [kind, base64] of files) {
      it(`reads pyarrow's ${format}: ${kind}`, async () => {
        const table = await read(write(base64), { columns });
        expect(table.toRecords()).to.deep.equal(new Table(WRITTEN).toRecords());
      });
    }

    it(`explains ${format} that is nested, absent, cut short or something else`, async () => {
      const [, base64] = files[0];
      await expectRejection(read(write(base64)), 'invalid-input', 'tags', 'leave the column out');
      await expectRejection(read(write(base64), { columns: ['z'] }), 'invalid-input', '"z"');
      await expectRejection(read(folder.at('absent')), 'bad-file', 'no such file');
      for (const content of [base64.slice(0, 400), base64.slice(0, -40), '', btoa('a,b\n1,2\n')]) {
        await expectRejection(read(write(content), { columns }), 'bad-file', 'table');
      }
    });
  }

  describe('of CSV that is read in several passes', () => {
    // The later rows are far shorter, so the table and the room for a piece's values must grow.
    const [long, rows] = [8500, 150_000];
    const noteOf = (row) => `${row < long ? 'n'.repeat(4000) : ''}note ${row}`;
    let text;
    before(() => {
      const lines = Array.from({ length: rows }, (_, row) => `${row},"${noteOf(row)}",,,,\n`);
      text = `row,note,a,b,c,d\n${lines.join('')}`;
    });

    it('keeps every cell in its row', async () => {
      const path = folder.write('long.csv', `${text}Total,1,,,,\n`);
      const table = await readCsv(path, { footer: 1 });
      expect(table.rows).to.equal(rows);
      expect(table.column('row').findIndex((cell, row) => cell !== row)).to.equal(-1);
      expect(table.column('note').findIndex((cell, row) => cell !== noteOf(row))).to.equal(-1);
    });

    it('names the line of a late fault', async () => {
      const path = folder.write('long.csv', `${text}1,2\n`);
      await expectRejection(readCsv(path), 'bad-file', `line ${rows + 2}: it has 2 cells`);
    });
  });

  it('writes CSV that reads back, also as TSV and compressed', async () => {
    for (const name of ['a.csv', 'a.tsv', 'a.csv.gz']) {
      await writeCsv(folder.at(name), customers(9000));
      expect(JSON.stringify(await readCsv(folder.at(name)))).to.equal(
        JSON.stringify(customers(9000)),
      );
    }
    expect(readFileSync(folder.at('a.tsv'), 'utf8')).to.match(/^id\tplan\t/);
    expect(gunzipSync(readFileSync(folder.at('a.csv.gz')))).to.deep.equal(
      readFileSync(folder.at('a.csv')),
    );
  });

  it('writes no text that a spreadsheet would run', async () => {
    const text = ['=1+1', '+A1', '-A1', '@SUM(A1)', '\t=1', ' =1', 'a;=1', "'=1"];
    await writeCsv(folder.at('a.csv'), new Table({ '=A1': text, n: text.map(() => -1) }));
    const cells = ["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", `"'\t=1"`, "' =1", '"a;=1"', "''=1"];
    expect(readFileSync(folder.at('a.csv'), 'utf8')).to.equal(
      `'=A1,n\n${cells.join(',-1\n')},-1\n`,
    );
  });

  it('leaves text that is a negative number as it is', async () => {
    await writeCsv(folder.at('a.csv'), new Table({ kept: ['-73.90', '-1e3', '-1+1'] }));
    expect(readFileSync(folder.at('a.csv'), 'utf8')).to.equal("kept\n-73.90\n-1e3\n'-1+1\n");
  });

  it('reads back any numbers, dates, booleans and text', async () => {
    const orGap = (arbitrary) => fc.option(arbitrary, { freq: 4 });
    const typed = fc.record({
      n: orGap(fc.double({ noNaN: true })),
      d: orGap(fc.date({ noInvalidDate: true })),
      b: orGap(fc.boolean()),
    });
    const unit = fc.oneof(
      fc.constantFrom(...'",;\'\t\r\n =#-'),
      fc.string({ unit: 'grapheme', maxLength: 1 }),
    );
    const texts = fc.record({
      s: fc.string({ unit }),
      k: fc.constant('k'),
      t: fc.string({ unit }),
    });
    for (const [record, options] of [[typed], [texts, { types: 'text', header: true }]]) {
      const property = fc.asyncProperty(fc.array(record, { minLength: 1 }), async (records) => {
        await writeCsv(folder.at('a.csv'), records);
        expect((await readCsv(folder.at('a.csv'), options)).toRecords()).to.deep.equal(records);
      });
      await fc.assert(property, { seed: 1, numRuns: 150 });
    }
  });
});
