import { expect } from 'chai';
import { defineMetric, gridSearch, gridSearchAsync, randomSearch, randomSearchAsync } from 'fitkit';
import { KMeans, meanSquaredError, pipeline, PolynomialFeatures, StandardScaler } from 'fitkit';
import { expectClose, expectError, rejectionOf } from '../support/assertions.js';
import { column, peerFixture, QUIET, range } from '../support/data.js';
import { Mean, NearestMean } from '../support/own-steps.js';
import { peerFolds } from './peer-folds.js';

const build = ({ degree }) =>
  pipeline(new PolynomialFeatures({ degree }), new StandardScaler(), new NearestMean());
const shifted = ({ shift }) => new Mean({ shift });
/** The best shift is 2. */
const FOLDS = [
  { training: { x: column(0, 1), y: [0, 2] }, testing: { x: column(0, 1), y: [2, 4] } },
];
const parametersOf = ({ results }) => results.map(({ parameters }) => parameters);

describe('gridSearch', () => {
  it('equals scikit-learn, and its twin equals it', async () => {
    const peer = peerFixture('selection');
    const search = gridSearch(build, { degree: [1, 2, 3] }, peerFolds());
    expectClose(
      search.results.map(({ mean }) => mean),
      peer.means,
    );
    expectClose(
      search.results.map(({ std }) => std),
      peer.deviations,
    );
    expect(search.best.parameters).to.deep.equal({ degree: peer.bestDegree });
    expect(await gridSearchAsync(build, { degree: [1, 2, 3] }, peerFolds())).to.deep.equal(search);
  });

  it('tries every combination, and takes the first of a tie', () => {
    const search = gridSearch(shifted, { shift: [0, 2], other: ['a', 'b'] }, FOLDS);
    expect(parametersOf(search).map(Object.values).join(' ')).to.equal('0,a 0,b 2,a 2,b');
    expect(search.best).to.equal(search.results[2]);
  });

  it('knows which way is better, or asks', () => {
    const grid = { shift: [0, 2, 5] };
    const gap = (truth, prediction) => Math.abs(truth[0] + 1 - prediction[0]);
    const bestBy = (metric) => gridSearch(shifted, grid, FOLDS, { metric }).best.parameters.shift;
    expect([undefined, meanSquaredError].map(bestBy)).to.deep.equal([2, 2]);
    expect(
      [false, true].map((higherIsBetter) => bestBy(defineMetric(gap, { higherIsBetter }))),
    ).to.deep.equal([2, 5]);
    expectError(() => bestBy(gap), 'invalid-option', 'defineMetric');
    expect(gridSearch((options) => new KMeans(options), { k: [1, 2] }, FOLDS).best.mean).to.equal(
      0,
    );
  });

  it('is not misled by a build that returns one shared model', () => {
    const model = new Mean();
    const { results } = gridSearch(({ shift }) => model.set('shift', shift), { shift: [2, 0] }, [
      ...FOLDS,
      ...FOLDS,
    ]);
    expect(results.map(({ scores }) => scores).flat()).to.deep.equal([0, 0, -4, -4]);
  });

  it('reports a candidate that fails to build or to fit, and goes on', async () => {
    for (const search of [gridSearch, gridSearchAsync]) {
      const [warnings, fractions] = [[], []];
      const { best, results } = await search(
        (options) => new KMeans(options),
        { k: [0, 1, 3] },
        FOLDS,
        {
          onWarning: (warning) => warnings.push(warning),
          onProgress: ({ fraction }) => fractions.push(fraction),
        },
      );
      expect(results.map(({ error }) => error?.code)).to.deep.equal([
        'invalid-option',
        undefined,
        'invalid-input',
      ]);
      expect([results[0].mean, best.parameters.k, fractions.at(-1)]).to.deep.equal([NaN, 1, 1]);
      expect(warnings.join()).to.include('2 of 3 candidates failed');
    }
  });

  it('fails if every candidate does, with the reason', () => {
    expectError(
      () => gridSearch(shifted, { shift: ['a'] }, FOLDS),
      'invalid-option',
      'every candidate',
      'shift must',
    );
    expectError(
      () => gridSearch(() => undefined, {}, FOLDS),
      'invalid-option',
      'what build returns',
    );
  });

  it("ends at a cancellation or an error of the caller's, which is no failed candidate", async () => {
    const [grid, controller] = [{ shift: range(50) }, new AbortController()];
    let built = 0;
    const counted = (parameters) => (built++, shifted(parameters));
    setImmediate(() => controller.abort('enough'));
    const cancelled = gridSearchAsync(counted, grid, FOLDS, { signal: controller.signal });
    expect(await rejectionOf(cancelled)).to.equal('enough');
    expect(built).to.equal(1);
    const onProgress = () => expect.fail('stop');
    expect(() => gridSearch(counted, grid, FOLDS, { ...QUIET, onProgress })).to.throw(/^stop$/);
    expect(built).to.equal(2);
  });

  it('refuses a wrong or huge grid', () => {
    expectError(() => gridSearch(shifted, { shift: 1 }, FOLDS), 'invalid-option', 'in an array');
    expectError(() => gridSearch(shifted, { shift: [] }, FOLDS), 'invalid-option', 'no values');
    expectError(() => gridSearch(new Mean(), {}, FOLDS), 'invalid-option', 'build must be');
    const huge = { a: range(1000), b: range(1000) };
    expectError(() => gridSearch(shifted, huge, FOLDS), 'limit', '1000000', 'randomSearch');
  });
});

describe('randomSearch', () => {
  const draw = (space, options) => parametersOf(randomSearch(shifted, space, FOLDS, options));

  it('draws from lists without repeats, and the same for a seed', async () => {
    const space = { shift: range(4), other: range(3) };
    expect(new Set(draw(space).map(JSON.stringify)).size).to.equal(10);
    expect(draw(space, { candidates: 50 })).to.have.length(12);
    expect(draw(space, { seed: 1 })).to.not.deep.equal(draw(space));
    expect(parametersOf(await randomSearchAsync(shifted, space, FOLDS))).to.deep.equal(draw(space));
  });

  it('draws evenly from ranges, on either scale, and from functions', () => {
    const space = {
      shift: { min: 0, max: 10 },
      rate: { min: 1e-6, max: 1, log: true },
      k: { min: 1, max: 2, integer: true },
      own: (random) => -random(),
    };
    const drawn = draw(space, { candidates: 400 });
    const halves = [
      (p) => p.shift < 5,
      (p) => p.rate < 1e-3,
      (p) => p.k === 2,
      (p) => p.own < -0.5,
    ];
    // Each count is binomial, with mean 200 and deviation 10.
    for (const isIn of halves) expect(drawn.filter(isIn).length).to.be.closeTo(200, 40);
    expect([...new Set(drawn.map(({ k }) => k))]).to.have.members([1, 2]);
    expectClose(
      randomSearch(shifted, space, FOLDS, { candidates: 400 }).best.parameters.shift,
      2,
      0.05,
    );
  });

  it('refuses a wrong range', () => {
    for (const shift of [3, { min: 1 }, { min: 2, max: 1 }, { min: 0, max: 1, log: true }]) {
      expectError(() => draw({ shift }), 'invalid-option', '"shift"');
    }
  });
});
