import { assert, expect } from 'chai';
import fc from 'fast-check';
import { FitkitError } from 'fitkit';

/** Numbers, or nested arrays of them, within a tolerance: absolute up to 1, and relative above. */
export function expectClose(actual, expected, tolerance = 1e-12, place = 'value') {
  if (typeof expected === 'number') {
    const slack = tolerance * Math.max(1, Math.abs(expected));
    // Chai's own checks are too slow for a million values.
    if (typeof actual === 'number' && Math.abs(actual - expected) <= slack) return;
    assert.fail(`${place} is ${actual}, but should be within ${slack} of ${expected}`);
  }
  const list = actual.to2DArray?.() ?? actual;
  assert.strictEqual(list.length, expected.length, `length of ${place}`);
  expected.forEach((item, i) => expectClose(list[i], item, tolerance, `${place}[${i}]`));
}

function checkError(error, code, parts) {
  expect(error).to.be.instanceOf(FitkitError);
  expect(error.code, error.message).to.equal(code);
  for (const part of parts) expect(error.message).to.include(part);
}

/** The call throws a FitkitError with this code, whose message has all the parts. */
export function expectError(call, code, ...parts) {
  try {
    call();
  } catch (error) {
    return checkError(error, code, parts);
  }
  assert.fail(`expected a ${code} error`);
}

/** What a promise rejects with. */
export function rejectionOf(promise) {
  return promise.then(
    () => assert.fail('expected a rejection'),
    (error) => error,
  );
}

export async function expectRejection(promise, code, ...parts) {
  checkError(await rejectionOf(promise), code, parts);
}

/** A seeded property test. FITKIT_FUZZ=50 runs 50 times as many cases, from another seed. */
export function forAll(arbitrary, check, runs = 100) {
  const factor = Number(process.env.FITKIT_FUZZ ?? 1);
  const property = fc.property(arbitrary, (value) => void check(value));
  fc.assert(property, { seed: factor, numRuns: runs * factor });
}
