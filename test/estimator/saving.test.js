import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import {
  BaseEstimator,
  FitkitError,
  fromJSON,
  KMeans,
  Pipeline,
  pipeline,
  StandardScaler,
} from 'fitkit';
import { decode, encode } from '../../dist/estimator/encode.js';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { blobs, column, range, uniform } from '../support/data.js';
import { Shrink } from '../support/own-steps.js';

const throughText = (value) => decode(JSON.parse(JSON.stringify(encode(value, 'value'))));

describe('encoding', () => {
  it('keeps the numbers that JSON would lose, in short and in long arrays', () => {
    const odd = [-0, NaN, Infinity, -Infinity, 5e-324, 0.1];
    const long = range(20).flatMap(() => odd);
    const value = {
      odd,
      long,
      typed: [odd, long].map((list) => Float64Array.from(list)),
      view: new Int32Array(200).fill(3).subarray(50),
    };
    expect(throughText(value)).to.deep.equal(value);
    expect(encode(long, '')).to.have.property('base64');
  });

  it('keeps any plain data, whatever its keys', () => {
    const key = fc.constantFrom('a', '$number', '$array', '$object', '__proto__', 'constructor');
    forAll(
      fc.anything({ key, withTypedArray: true, withMap: true, maxDepth: 3 }),
      (value) => {
        expect(throughText(value)).to.deep.equal(value);
      },
      300,
    );
    expect({}).not.to.have.property('a');
  });

  it('refuses what it could not bring back', () => {
    const cycle = {};
    cycle.self = cycle;
    expectError(() => encode(cycle, 'state'), 'bad-model', 'circular');
    expectError(
      () => encode({ when: [new Date()] }, 'state'),
      'bad-model',
      'state.when[0] is a Date',
    );
  });
});

describe('saved models', () => {
  const model = pipeline(new StandardScaler(), new KMeans({ k: 3 })).fit(blobs(30, 30, 3));

  it('of format version 1 load, and predict as they did', () => {
    const text = readFileSync(
      new URL('../fixtures/models/v1-pipeline.json', import.meta.url),
      'utf8',
    );
    const loaded = fromJSON(text);
    // It was fitted on 0, 2, 10 and 12, which have mean 6 and variance 26.
    expectClose(loaded.steps[1].centroids, column(-5 / Math.sqrt(26), 5 / Math.sqrt(26)));
    expect(loaded.predict(column(5.9, 6.1))).to.deep.equal([0, 1]);
    expect(loaded.toJSON()).to.deep.equal(JSON.parse(text));
  });

  it('write large arrays as base64, given centroids too', () => {
    const text = JSON.stringify(KMeans.fromCentroids(uniform(100, 50)));
    expect(text.length).to.be.below(2.1 * 5000 * 8 * (4 / 3));
  });

  it('cannot hold a function, and say what to use', () => {
    const distance = (a, b) => Math.abs(a[0] - b[0]);
    for (const distanceMetric of [distance, { distance }]) {
      const fitted = new KMeans({ k: 1, distanceMetric }).fit([[1]]);
      expectError(
        () => JSON.stringify(pipeline(fitted)),
        'bad-model',
        'distanceMetric',
        'fitkit/expression',
      );
    }
  });

  it('load by their own class, which refuses another type', () => {
    const text = JSON.stringify(model.steps[1]);
    expect(KMeans.fromJSON(text).centroids).to.deep.equal(model.steps[1].centroids);
    expectError(
      () => StandardScaler.fromJSON(text),
      'bad-model',
      'expected a saved StandardScaler',
      'KMeans',
    );
    expect(Pipeline.fromJSON(model.toJSON(), { types: [KMeans, StandardScaler] }).fitted).to.equal(
      true,
    );
  });

  it("need a user's class to be named", () => {
    const text = JSON.stringify(pipeline(new Shrink({ size: 2 })).fit([[4]]));
    expectError(() => fromJSON(text), 'bad-model', '"Shrink"', 'types');
    expectError(() => fromJSON(text, { types: Shrink }), 'invalid-option', 'array');
    expect(
      fromJSON(text, { types: [Shrink] })
        .transform([[1]])
        .get(0, 0),
    ).to.equal(0.5);
  });

  it('use the type that a class states', () => {
    class Minified extends BaseEstimator {
      static type = 'RowCounter';
      learn = (x) => x.rows;
      get count() {
        return this.state;
      }
    }
    const saved = new Minified().fit(column(1, 2)).toJSON();
    expect([saved.type, fromJSON(saved, { types: [Minified] }).count]).to.deep.equal([
      'RowCounter',
      2,
    ]);
  });

  it('are refused if their parts do not agree', () => {
    const changes = [
      (saved) => (saved.options.k = 4),
      (saved) => (saved.options.k = 'three'),
      (saved) => (saved.options.colour = 1),
      (saved) => (saved.state.columns = 29),
      (saved) => delete saved.state.learned.sizes,
      (saved) => (saved.state.learned.sizes.values[0] = '10'),
      (saved) => (saved.state.learned.cost = { $number: 'NaN' }),
      (saved) =>
        (saved.state.learned.centroids.base64 = saved.state.learned.centroids.base64.slice(4)),
      (saved) => (saved.state.learned.centroids.$array = 'Function'),
      (saved) => (saved.type = 'constructor'),
    ];
    for (const change of changes) {
      const saved = model.steps[1].toJSON();
      change(saved);
      expectError(() => fromJSON(saved), 'bad-model');
    }
  });

  it('either load and work, or give bad-model, whatever character is damaged', () => {
    const text = JSON.stringify(model);
    forAll(
      fc.tuple(fc.nat(text.length - 1), fc.constantFrom('', '0', '9', '-', 'x', '"', '$')),
      ([at, character]) => {
        let loaded;
        try {
          loaded = fromJSON(text.slice(0, at) + character + text.slice(at + 1));
        } catch (error) {
          expect(error).to.be.instanceOf(FitkitError).and.include({ code: 'bad-model' });
          return;
        }
        expect(loaded.steps[1].predictOne(new Float64Array(30))).to.be.oneOf([0, 1, 2]);
      },
      1000,
    );
  });

  it('are refused if they nest without end', () => {
    const open = '{"format":"fitkit","version":1,"type":"Pipeline","options":{},"state":{"steps":[';
    expectError(() => fromJSON(open.repeat(20_000) + ']}}'.repeat(20_000)), 'bad-model');
  });
});
