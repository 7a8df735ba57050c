import { expect } from 'chai';
import { Normalizer, SparseMatrix } from 'fitkit';
import { expectClose } from '../support/assertions.js';
import { peerFixture } from '../support/data.js';

describe('Normalizer', () => {
  it('equals scikit-learn, keeps a zero row, and keeps sparse rows sparse', () => {
    const { x, normalized } = peerFixture('preprocessing');
    for (const [norm, expected] of Object.entries(normalized)) {
      expectClose(new Normalizer({ norm }).fitTransform(x), expected);
      const sparse = new Normalizer({ norm }).fitTransform(SparseMatrix.from(x));
      expect(sparse.indices).to.deep.equal(SparseMatrix.from(x).indices);
      expectClose(sparse, expected);
    }
  });

  it('works at both ends of the range of numbers', () => {
    for (const size of [Number.MIN_VALUE, 1e-200, 1e200, Number.MAX_VALUE]) {
      for (const [norm, value] of Object.entries({ l2: Math.SQRT1_2, l1: 0.5, max: 1 })) {
        expectClose(new Normalizer({ norm }).fitTransform([[size, -size]]), [[value, -value]]);
      }
    }
  });
});
