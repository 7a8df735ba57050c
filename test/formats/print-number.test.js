import { expect } from 'chai';
import fc from 'fast-check';
import { LONGEST_NUMBER, printNumber } from '../../dist/formats/print-number.js';
import { forAll } from '../support/assertions.js';

describe('printNumber', () => {
  it('writes what String does', () => {
    const short = fc
      .tuple(fc.integer(), fc.integer({ min: -9, max: 3 }))
      .map(([digits, power]) => Number(`${digits}e${power}`));
    const edges = fc.constantFrom(
      0,
      -0,
      1e-6,
      1e-7,
      1e9,
      999999999.999999,
      -0.0000012345678901234567,
    );
    forAll(
      fc.oneof(short, edges, fc.double({ noNaN: true, noDefaultInfinity: true })),
      (value) => {
        const bytes = Buffer.alloc(2 + LONGEST_NUMBER);
        expect(bytes.toString('latin1', 2, printNumber(value, bytes, 2))).to.equal(String(value));
      },
      5000,
    );
  });
});
