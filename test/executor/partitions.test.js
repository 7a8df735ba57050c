import { expect } from 'chai';
import fc from 'fast-check';
import { cutEvenly, isSkewed, shareBlocks } from '../../dist/spark/partitions.js';
import { forAll } from '../support/assertions.js';
import { sum } from '../support/data.js';

describe('partitions', () => {
  const counts = fc.array(fc.nat(1000), { minLength: 1 }).filter((rows) => sum(rows) > 0);
  const sizesOf = (rows) => rows.map((own) => ({ rows: own, bytes: 8 * own }));

  it('are cut to within a row of their share, and lose none', () => {
    forAll(fc.tuple(counts, fc.integer({ min: 1, max: 20 })), ([rows, count]) => {
      const ends = cutEvenly(sizesOf(rows), count);
      expect([ends.at(-1), ends.length <= count]).to.deep.equal([sum(rows), true]);
      ends.forEach((end, i) =>
        expect(end - (ends[i - 1] ?? 0)).to.be.within(1, sum(rows) / count + 2),
      );
    });
  });

  it('are skewed if one is large, or they are many', () => {
    expect(
      [[10, 11], [1, 20], Array(9).fill(1)].map((rows) => isSkewed(sizesOf(rows), 2)),
    ).to.deep.equal([false, true, true]);
  });

  it('share out exactly the blocks that are asked for, none of them empty', () => {
    forAll(fc.tuple(counts, fc.nat(50)), ([rows, extra]) => {
      const count = Math.min(sum(rows), rows.filter(Boolean).length + extra);
      const shares = shareBlocks(rows, count);
      expect(sum(shares)).to.equal(count);
      shares.forEach((share, i) => expect(share).to.be.within(Math.min(1, rows[i]), rows[i]));
    });
  });
});
