import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { inputFile } from '../../dist/node/input-file.js';
import { readNamedRows, readNumbers } from '../../dist/node/point-files.js';
import { expectRejection } from '../support/assertions.js';
import { range } from '../support/data.js';
import { useFolder } from '../support/processes.js';

const CLEAN = '1.5 -2\n30 0.25\n';

const AS_SAVED = {
  'no last line end': '1.5 -2\n30 0.25',
  'CR LF': '1.5 -2\r\n30 0.25\r\n',
  'CR alone': '1.5 -2\r30 0.25\r',
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'UTF-16, big end first and unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
  'padding, tabs and empty lines': '\n  1.5 \t -2  \n\n \t\n30\t0.25\n\n',
  comments: `# made by hand\n1.5 -2\n  # more\n30 0.25\n`,
  'commas and quotes': '"1.5", "-2"\n30,0.25,\n,\n',
  'semicolons and decimal commas': '1,5;-2\n30;0,25\n;\n',
  'spaces and decimal commas': '1,5 -2\n30 0,25\n',
  'other spellings': '+15e-1 \u22122.\n3E1 .25\n',
  gzip: gzipSync(CLEAN),
  'double colons': '1.5::-2\n30::0.25\n',
  'a header': `x y\n${CLEAN}`,
  'a title and a header in a Windows code page': Buffer.from(
    'Messung 2024\n\nH\xf6he (m);Breite\n1,5;-2\n30;0,25\n',
    'latin1',
  ),
};

describe('reading a file of numbers', () => {
  const folder = useFolder();
  const read = (content, options = {}) => readNumbers(folder.write('points.txt', content), options);
  const valuesOf = async (...given) => [...(await read(...given)).values];

  for (const [way, content] of Object.entries(AS_SAVED)) {
    it(`gives the same with ${way}`, async () => {
      const { rows, columns, values } = await read(content);
      expect({ rows, columns, values }).to.deep.equal({
        rows: 2,
        columns: 2,
        values: Float64Array.of(1.5, -2, 30, 0.25),
      });
    });
  }

  it('says when it takes a line as the header', async () => {
    const notes = [];
    await read(`\nx y\n${CLEAN}`, { onNote: (note) => notes.push(note) });
    expect(notes.join()).to.include('line 2 as the header');
  });

  it('says when the first column is only the number of the row', async () => {
    const notesOf = async (firsts) => {
      const notes = [];
      await read(firsts.map((first) => `${first},7.5\n`).join(''), {
        onNote: (note) => notes.push(note),
      });
      return notes.join();
    };
    expect(await notesOf([0, 1, 2, 3, 4])).to.include('counts the rows');
    expect(await notesOf([0, 1, 2, 3, 5])).to.equal('');
  });

  it('makes do with less room than it would like', async () => {
    const Shared = SharedArrayBuffer;
    globalThis.SharedArrayBuffer = class extends Shared {
      constructor(bytes) {
        if (bytes > 40) throw new RangeError('Array buffer allocation failed');
        super(bytes);
      }
    };
    try {
      expect(await valuesOf(CLEAN, { threads: 1 })).to.deep.equal([1.5, -2, 30, 0.25]);
      await expectRejection(read(CLEAN.repeat(2), { threads: 1 }), 'limit', 'points.txt');
    } finally {
      globalThis.SharedArrayBuffer = Shared;
    }
  });

  it('names the file, the line and the fault', async () => {
    const faults = [
      ['1 2\n3 abc\n', 'line 2: column 2 is "abc"'],
      ['1 abc\n3 4\n', 'line 1: it may be a header, with "abc"'],
      ['NaN NaN\n3 4\n', 'line 1: column 1 is "NaN"'],
      ['oops\n3 4\n', 'line 2'],
      ['1 2\r\n\r\n3\r\n', 'line 3: it has 1 cell, but line 1 has 2'],
      ['1 2\n3 4 5\n', 'line 2: it has 3 cells, but line 1 has 2'],
      ['1,2\n,4\n', 'line 2: column 1 is empty'],
      ['1 2\n3 1e999\n', 'line 2: column 2 is "1e999"'],
      ['1 2\n3 0x10\n', 'line 2'],
      ['1 2\n3-4\n', 'line 2'],
      ['1.5 2.5\n1,5 2\n3.5 4\n', 'line 2: column 1 is "1,5"'],
      ['x y\n1 2\nx y\n', 'line 3'],
      ['x,y\nNaN,2\n3,4\n', 'line 2: column "x" is "NaN"'],
      ['x,y,note\n1,2,ok\n3,4,ok\n', 'line 2: column "note" is "ok"'],
      ...['#DIV/0!', '#N/A', '#WERT!', '#¡REF!', '#NAME?', '#####'].map((cell) => [
        `1,2\n${cell},4\n5,6\n`,
        `line 2: column 1 is "${cell}"`,
      ]),
      ['x,y\n1,\n2,\n', 'remove the column'],
      ['x,y\n', 'no numbers'],
      ['', 'nothing to read'],
      ['# nothing\n\n', 'no'],
      [gzipSync(CLEAN).subarray(0, 20), 'gzip'],
    ];
    for (const [content, text] of faults)
      await expectRejection(read(content), 'bad-file', 'points.txt', text);
  });

  it('does not guess between thousands and decimals', async () => {
    await expectRejection(read('1,234 5\n6 7,890\n'), 'bad-file', 'line 1', '"1,234"', 'decimal');
    expect(await valuesOf('1,234 5\n6 7,890\n', { format: { decimal: ',' } })).to.deep.equal([
      1.234, 5, 6, 7.89,
    ]);
    expect(await valuesOf('1,5\n2,5\n', { format: { decimal: ',' } })).to.deep.equal([1.5, 2.5]);
  });

  it('counts lines across pieces and threads', async () => {
    const rows = 1_300_000;
    for (const end of ['\r\n', '\r']) {
      const text = `\n${range(rows)
        .map((i) => `${i} 0.125${end}`)
        .join('')}`;
      const { values } = await read(text);
      expect(values.length).to.equal(2 * rows);
      expect(values.every((value, at) => value === (at % 2 ? 0.125 : at / 2))).to.equal(true);
      await expectRejection(read(`${text}oops${end}1 x`), 'bad-file', `line ${rows + 2}:`);
    }
  });

  it('takes a line of 2 MB, and refuses one past the limit', async () => {
    const line = `${'0.123456 '.repeat(230_000)}\n`;
    expect(await read(line.repeat(2))).to.include({ rows: 2, columns: 230_000 });
    await expectRejection(read(`1 2\n3 4\n${'1'.repeat(6e6)}`), 'limit', 'line 3', '4 MiB');
  });

  it('reads back any numbers exactly, and answers any bytes with numbers or bad-file', async () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const rows = fc.array(fc.tuple(number, number), { minLength: 1 });
    const roundTrip = fc.asyncProperty(
      rows,
      fc.constantFrom(' ', ',', ';', '\t'),
      async (x, separator) => {
        expect(await valuesOf(x.map((row) => row.join(separator)).join('\n'))).to.deep.equal(
          x.flat(),
        );
      },
    );
    await fc.assert(roundTrip, { seed: 1 });
    const damage = fc.asyncProperty(
      fc.nat(CLEAN.length),
      fc.uint8Array({ maxLength: 4 }),
      async (at, bytes) => {
        const content = Buffer.concat([
          Buffer.from(CLEAN.slice(0, at)),
          bytes,
          Buffer.from(CLEAN.slice(at)),
        ]);
        const outcome = await valuesOf(content).then(
          (values) => values.every(Number.isFinite),
          ({ code }) => code,
        );
        expect(outcome).to.be.oneOf([true, 'bad-file']);
      },
    );
    await fc.assert(damage, { seed: 1, numRuns: 300 });
  });

  it('keeps ids as they are written', async () => {
    const rows = await readNamedRows(
      inputFile(folder.write('centroids.txt', 'id x y\n007 1 2\n\nnorth 3 4\n')),
      {},
    );
    expect(rows).to.deep.equal([
      { id: '007', values: [1, 2] },
      { id: 'north', values: [3, 4] },
    ]);
  });
});
