import { expect } from 'chai';
import fc from 'fast-check';
import { isBlank, splitText } from '../../dist/formats/csv-records.js';
import { readLibSVMLine } from '../../dist/formats/libsvm-lines.js';
import { readNumberCell } from '../../dist/formats/number-cell.js';
import { createEntrySpace, parsePlainEntries } from '../../dist/kernels/parse-lines.js';
import { createLineSpace, parsePlainLines } from '../../dist/kernels/parse-lines.js';
import { forAll } from '../support/assertions.js';

const ONE_COLUMN = { separator: ' ', decimal: '.', kinds: [0], allowsGaps: true };

/** The numbers of a line, or `undefined` if the kernel leaves it to the general parser. */
function parse(line, layout = ONE_COLUMN) {
  const space = createLineSpace(Buffer.from(`${line}\n`), layout.kinds);
  const cursor = { byte: 0, line: 0, value: 0 };
  parsePlainLines(space, layout, cursor);
  return cursor.line === 0 ? undefined : [...space.values.subarray(0, cursor.value)];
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

  it('reads no line otherwise than the general parser', () => {
    const layouts = fc.constantFrom(
      ...[
        [' ', '.'],
        [',', '.'],
        [';', ','],
        [' ', ','],
        ['\t', '.'],
        ['::', '.'],
      ].map(([separator, decimal]) => ({ separator, decimal, kinds: [0, 0], allowsGaps: true })),
    );
    const lines = fc.string({ unit: fc.constantFrom(...'0011229..,,;;::  \t-+eEx'), maxLength: 7 });
    forAll(
      fc.tuple(lines, layouts),
      ([line, layout]) => {
        const [cells] = splitText(`${line}\n`, layout).records;
        const valueOf = (cell) => (cell ? readNumberCell(cell, layout.decimal)?.value : NaN);
        const general = isBlank(cells) ? [] : cells.map((cell) => valueOf(cell.trim()));
        expect(parse(line, layout) ?? general).to.deep.equal(general);
      },
      10_000,
    );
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
