import { expect } from 'chai';
import fc from 'fast-check';
import { hasWidth, isBlank, splitText } from '../../dist/formats/csv-records.js';
import { readDateCell } from '../../dist/formats/date-cell.js';
import { readLibSVMLine } from '../../dist/formats/libsvm-lines.js';
import { readNumberCell } from '../../dist/formats/number-cell.js';
import { isGap } from '../../dist/formats/word-cell.js';
import { createEntrySpace, parsePlainEntries } from '../../dist/kernels/parse-entries.js';
import { createLineSpace, DATES, LINE, NUMBERS } from '../../dist/kernels/parse-lines.js';
import { plainParserOf, readListed } from '../../dist/kernels/parse-lines.js';
import { WordList } from '../../dist/data/word-list.js';
import { csvTask } from '../../dist/reading/csv-tasks.js';
import { forAll } from '../support/assertions.js';

/** The value of a line of one cell, or `undefined` if the kernel leaves it to the general parser. */
function parse(line, kind = NUMBERS) {
  const space = createLineSpace(Buffer.from(`${line}\n`), 1, 1);
  const columns = [{ place: 0, kind, decimal: '.' }];
  plainParserOf(space, { separator: ',', quote: true, columns, longestGap: 9 })();
  const isParsed = space.cursor[LINE] === 1 && readListed(space, 0, () => undefined);
  return isParsed ? [space.values[0]] : undefined;
}

/** The lines and the cells of a piece, or its fault. */
function readPiece(text, plan) {
  const [parsed] = csvTask.run({ bytes: Buffer.from(text) }, plan, {});
  if ('problem' in parsed) return parsed.line;
  const { rows, lines, values, words, packed } = parsed;
  const columns = plan.wanted.map((j, i) => {
    const list = new WordList().add(words[i]).add(packed[i] ?? []);
    return Array.from(values.subarray(i * rows, (i + 1) * rows), (value) =>
      plan.columns[j].type === 'text' && !Number.isNaN(value) ? list.at(value) : value,
    );
  });
  return { lines, columns };
}

function planOf(separator, columns, more) {
  const plain = { decimal: '.', unit: '', order: 'day-first', doubts: '' };
  return {
    separator,
    quote: true,
    names: columns.map((_, j) => `x${j}`),
    linesBefore: 0,
    columns: columns.map((own) => ({ ...plain, ...own })),
    wanted: columns.map((_, j) => j),
    ...more,
  };
}

/** The same by the general parser alone, which takes every line for a separator that the kernel lacks. */
function readGenerally(text, plan) {
  const swap = (own) => own.replaceAll(plan.separator, '~');
  return readPiece(swap(text), { ...plan, separator: '~' });
}

describe('the kernel that parses lines', () => {
  it('takes the usual spellings itself', () => {
    for (const text of [
      '0',
      '-0',
      '12.5',
      '.5',
      '5.',
      '1E+5',
      '0.0012345678901234567',
      '1.234567890123456789e-02',
    ]) {
      expect(parse(text), text).to.deep.equal([Number(text)]);
    }
  });

  it('rounds as Number does, up to 19 digits and beyond', () => {
    const digits = fc.oneof(fc.bigInt(0n, 10n ** 21n), fc.bigInt(2n ** 53n, 10n ** 19n));
    forAll(
      fc.tuple(digits, fc.nat(21), fc.integer({ min: -25, max: 25 })),
      ([whole, point, power]) => {
        const text = `${String(whole).slice(0, point)}.${String(whole).slice(point)}e${power}`;
        expect(parse(text) ?? [Number(text)], text).to.deep.equal([Number(text)]);
      },
      10_000,
    );
  });

  it('never errs on or beside the midpoint of two numbers', () => {
    forAll(
      fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(0n, 3n), fc.bigInt(-1n, 1n)),
      ([whole, places, step]) => {
        const text = `${(2n * whole + 1n) * 5n ** places + step}e-${places}`;
        expect(parse(text) ?? [Number(text)], text).to.deep.equal([Number(text)]);
      },
      3000,
    );
  });

  it('rounds short numbers as Number does, wherever the point is', () => {
    forAll(
      fc.tuple(fc.constantFrom('', '-'), fc.stringMatching(/^\d{1,17}$/), fc.nat(18)),
      ([sign, digits, point]) => {
        const text =
          sign +
          (point > digits.length ? digits : `${digits.slice(0, point)}.${digits.slice(point)}`);
        expect(parse(text) ?? (digits.length > 15 && [Number(text)]), text).to.deep.equal([
          Number(text),
        ]);
      },
      2000,
    );
  });

  it('takes dates in ISO form itself', () => {
    const range = { min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true };
    forAll(
      fc.tuple(fc.date(range), fc.constantFrom(10, 19, 21, 23)),
      ([date, length]) => {
        const text = date.toISOString().slice(0, length) + (length > 10 ? 'Z' : '');
        expect(parse(text, DATES), text).to.deep.equal([Date.parse(text)]);
      },
      1000,
    );
    for (const text of ['1900-02-29', '2023-02-29', '2024-04-31', '2024-00-10', '2024-13-01'])
      expect(parse(text, DATES), text).to.equal(undefined);
    expect(parse('2000-02-29', DATES)).to.deep.equal([Date.UTC(2000, 1, 29)]);
  });

  it('reads no date otherwise than the general parser', () => {
    const whole = '2024-02-29T23:59:59.1234Z';
    forAll(
      fc.tuple(fc.nat(24), fc.constantFrom(...'01369-:. TZx', ''), fc.integer({ min: 9, max: 25 })),
      ([at, put, length]) => {
        const text = (whole.slice(0, at) + put + whole.slice(at + 1)).slice(0, length);
        const general = [readDateCell(text.trim(), 'day-first')];
        expect(parse(text, DATES) ?? general, text).to.deep.equal(general);
      },
      2000,
    );
  });

  it('reads no line otherwise than the general parser', () => {
    const column = fc.constantFrom(
      { type: 'text' },
      { type: 'text', keepsNA: true },
      { type: 'number' },
      { type: 'number', mayBeCodes: true },
      { type: 'number', decimal: ',' },
      { type: 'number', doubts: '.,' },
    );
    const unit = fc.constantFrom(...'0011229..,: \t-+e"#`é\'=', 'NA', 'some long words');
    const cell = fc
      .tuple(fc.string({ unit, maxLength: 3 }), fc.constantFrom('', '', '"'))
      .map(([text, quote]) => quote + text + quote);
    const line = fc.tuple(
      fc.array(cell, { maxLength: 3, minLength: 2 }),
      fc.constantFrom('\n', '\r\n'),
    );
    forAll(
      fc.tuple(
        fc.array(line, { minLength: 1, maxLength: 2 }),
        fc.constantFrom(';', '|', '::'),
        fc.tuple(column, column),
        fc.constantFrom({}, { quote: false }, { missing: ['some long words'] }, { missing: ['0'] }),
      ),
      ([lines, separator, columns, more]) => {
        const text = lines.map(([cells, end]) => cells.join(separator) + end).join('');
        const plan = planOf(separator, columns, more);
        expect(JSON.stringify(readPiece(text, plan))).to.equal(
          JSON.stringify(readGenerally(text, plan)).replaceAll('~', separator),
        );
      },
      4000,
    );
  });

  it('splits no line of numbers otherwise than the general parser', () => {
    const lines = fc.string({ unit: fc.constantFrom(...'0011229..,,  \t-+eEx'), maxLength: 7 });
    forAll(
      fc.tuple(lines, fc.constantFrom(' ', ',', '\t'), fc.constantFrom('.', ',')),
      ([line, separator, decimal]) => {
        const [cells] = splitText(`${line}\n`, { separator, quote: true }).records;
        const valueOf = (cell) => (isGap(cell, false) ? NaN : readNumberCell(cell, decimal)?.value);
        const plan = planOf(separator, new Array(2).fill({ type: 'number', decimal }));
        const general = isBlank(cells) ? [] : cells.slice(0, 2).map((cell) => valueOf(cell.trim()));
        const isRow = isBlank(cells) || (hasWidth(cells, 2) && !general.includes(undefined));
        expect(readPiece(`${line}\n`, plan).columns?.flat()).to.deep.equal(
          isRow ? general : undefined,
        );
      },
      3000,
    );
  });

  it('keeps many words in their rows, among categories, gaps and lines that it leaves', () => {
    const wordOf = (row) =>
      [`id-${row}`, `é${row}`, `say "${row}"`, NaN][row % 50] ?? `word ${row % 3001}`;
    const rows = Array.from({ length: 5000 }, (_, row) => [
      wordOf(row),
      `a long category ${row % 3}`,
    ]);
    const print = (cell) => (Number.isNaN(cell) ? 'n/a' : `"${cell.replaceAll('"', '""')}"`);
    const text = rows.map((cells) => `${cells.map(print).join()}\n`).join('');
    expect(readPiece(text, planOf(',', [{ type: 'text' }, { type: 'text' }]))).to.deep.equal({
      lines: 5000,
      columns: [0, 1].map((j) => rows.map((cells) => cells[j])),
    });
  });

  it('reads no line of LibSVM otherwise than the general parser', () => {
    const unit = fc.constantFrom(...'0123. \t-e#:', ' 1:', ' 2:', ' 3:', '1', '0.5');
    forAll(
      fc.string({ unit, maxLength: 7 }),
      (line) => {
        const space = createEntrySpace(Buffer.from(`${line}\n`));
        parsePlainEntries(space, 1, 100);
        const [, , rows, count] = space.counts;
        if (rows === 0) return;
        const { label, entries } = readLibSVMLine(line, 1);
        const found = Array.from({ length: count }, (_, at) => [
          space.indices[at],
          space.values[at],
        ]);
        expect([space.labels[0], found]).to.deep.equal([
          label,
          entries.filter(([, value]) => value),
        ]);
      },
      10_000,
    );
  });
});
