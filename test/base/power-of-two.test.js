import assert from 'node:assert/strict';
import { powerOfTwoNear } from '../../dist/base/power-of-two.js';

describe('powerOfTwoNear', () => {
  it('rounds down to a power of two', () => {
    assert.deepEqual([0.3, 1, 7, 8, 1000].map(powerOfTwoNear), [0.25, 1, 4, 8, 512]);
  });

  it('gives 1 where there is no size', () => {
    assert.deepEqual([0, -Infinity, NaN].map(powerOfTwoNear), [1, 1, 1]);
  });

  it('has a finite value and inverse at both ends of the doubles', () => {
    assert.equal(powerOfTwoNear(Number.MAX_VALUE), 2 ** 1023);
    assert.equal(powerOfTwoNear(Number.MIN_VALUE), 2 ** -1000);
  });
});
