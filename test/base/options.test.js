import { expect } from 'chai';
import { KMeans, option, StandardScaler } from 'fitkit';
import { expectError } from '../support/assertions.js';

describe('options', () => {
  it("suggests our name for a slip, or for scikit-learn's or Spark's spelling", () => {
    const meant = {
      n_clusters: 'k',
      K: 'k',
      max_iter: 'iterations',
      maxIter: 'iterations',
      iteratons: 'iterations',
      tol: 'convergenceThreshold',
      n_init: 'restarts',
      random_state: 'seed',
      distanceMeasure: 'distanceMetric',
    };
    for (const [given, name] of Object.entries(meant)) {
      expectError(
        () => new KMeans({ [given]: 1 }),
        'invalid-option',
        given,
        `Did you mean '${name}'?`,
      );
    }
    expectError(() => new StandardScaler({ with_mean: false }), 'invalid-option', "'center'");
  });

  it('lists the options, with no guess, when nothing is close', () => {
    expect(() => new StandardScaler({ nClusters: 3 })).to.throw(
      '"nClusters". The options are mean, std, center.',
    );
  });

  it('refuses what is not an object of options', () => {
    for (const options of [3, null, 'k', [3], new Map([['k', 3]])]) {
      expectError(() => new KMeans(options), 'invalid-option', 'object, such as { k:');
    }
  });

  it('takes undefined as the default', () => {
    expect(new KMeans({ seed: undefined }).options.seed).to.equal(0);
    expect(new KMeans({ seed: 4 }).setSeed(undefined).options.seed).to.equal(0);
    expect(new KMeans({ seed: 4 }).clone({ seed: undefined }).options.seed).to.equal(0);
  });

  it('keeps the old value when a setter refuses a new one', () => {
    const model = new KMeans({ k: 2 });
    expectError(
      () => model.setK(0),
      'invalid-option',
      'KMeans: k must be a whole number of at least 1, but it is 0.',
    );
    expect(model.options.k).to.equal(2);
  });

  it('checks ranges at their ends, and converts nothing', () => {
    const check = (declaration, value) => () => declaration.check(value, 'size', 'Mine');
    expect(check(option.number({ min: 0, max: 1 }), 1)()).to.equal(1);
    expectError(
      check(option.number({ min: 0, max: 1 }), 1.5),
      'invalid-option',
      'at least 0 and of at most 1',
    );
    expectError(check(option.number({ above: 0 }), 0), 'invalid-option', 'above 0');
    expectError(check(option.number(), '1'), 'invalid-option', '"1"');
    expectError(check(option.number(), Infinity), 'invalid-option', 'finite');
    expectError(check(option.boolean(), 1), 'invalid-option', 'true or false');
    expectError(
      check(option.oneOf(['auto', true]), 'Auto'),
      'invalid-option',
      "one of 'auto', true",
      "mean 'auto'",
    );
  });

  it('shortens long text in a message, and escapes control characters', () => {
    expect(() => new KMeans({ init: `\x1b[2J${'a'.repeat(1e6)}` })).to.throw(/^[ -~…]{1,200}$/);
  });
});
