import { expect } from 'chai';
import { BaseTransformer, fromJSON, KMeans, Pipeline, pipeline, StandardScaler } from 'fitkit';
import { expectClose, expectError } from '../support/assertions.js';
import { blobs, column } from '../support/data.js';
import { FirstColumn, Shrink } from '../support/own-steps.js';

const x = blobs(30, 2, 3);

describe('Pipeline', () => {
  it('keeps every step that its constructor is given, in an array or not', () => {
    const steps = [new StandardScaler(), new KMeans()];
    expect(new Pipeline(...steps).steps).to.have.ordered.members(steps);
    expect(new Pipeline(steps).steps).to.have.ordered.members(steps);
  });

  it('refuses a step that it could not clone', () => {
    const bare = { fit: () => bare, transform: (rows) => rows };
    expectError(() => pipeline(bare, new KMeans()), 'invalid-option', 'extends BaseTransformer');
  });

  it('holds the very steps, and equals fitting them by hand', () => {
    const [scaler, kmeans] = [new StandardScaler(), new KMeans({ k: 3 })];
    const model = pipeline(scaler, kmeans).fit(x);
    expect(model.steps).to.have.ordered.members([scaler, kmeans]);
    const byHand = new KMeans({ k: 3 }).fit(new StandardScaler().fitTransform(x));
    expect(kmeans.centroids).to.deep.equal(byHand.centroids);
    expect(model.predict(x)).to.deep.equal(kmeans.predict(scaler.transform(x)));
  });

  it("is what FlinkML's chain methods give", () => {
    const steps = [new StandardScaler(), new Shrink(), new KMeans({ k: 3 })];
    const chained = steps[0].chainTransformer(steps[1]).chainPredictor(steps[2]);
    expect(chained).to.be.instanceOf(Pipeline);
    expect(chained.steps).to.have.ordered.members(steps);
  });

  it('nests, and saves nested', () => {
    const nested = pipeline(
      pipeline(new StandardScaler(), new Shrink()),
      pipeline(new KMeans({ k: 3 })),
    ).fit(x);
    const flat = pipeline(new StandardScaler(), new Shrink(), new KMeans({ k: 3 })).fit(x);
    const loaded = fromJSON(JSON.stringify(nested), { types: [Shrink] });
    expect(loaded.transform(x)).to.deep.equal(flat.transform(x));
    expect(loaded.steps[0].steps).to.have.length(2);
  });

  it('changes no step unless every step succeeds', () => {
    const model = pipeline(new StandardScaler(), new KMeans({ k: 3 }));
    expectError(() => model.fit([[1], [2]]), 'invalid-input', 'KMeans.fit');
    expect(model.steps[0].fitted).to.equal(false);
    const saved = JSON.stringify(model.fit(x));
    expectError(() => model.fit([[1], [2]]), 'invalid-input');
    expect(JSON.stringify(model)).to.equal(saved);
  });

  it('serves the old model for as long as a new fit runs', async () => {
    const model = pipeline(new StandardScaler(), new KMeans({ k: 3 })).fit(x);
    const [before, seen] = [JSON.stringify(model), new Set()];
    await model.fitAsync(blobs(30, 5, 3), { onProgress: () => seen.add(JSON.stringify(model)) });
    expect([...seen]).to.deep.equal([before]);
  });

  it('takes parameters and overrides for each step', () => {
    const model = pipeline(new StandardScaler(), new KMeans({ k: 3 }));
    expect(model.fit(x, { parameters: [undefined, { k: 2 }] }).steps[1].centroids).to.have.length(
      2,
    );
    expect(model.clone([{ std: 2 }, {}]).options.map(({ std, k }) => std ?? k)).to.deep.equal([
      2, 3,
    ]);
    expectError(
      () => model.fit(x, { parameters: { k: 2 } }),
      'invalid-option',
      'each of the 2 steps',
    );
    expectError(
      () => model.fit(x, { parameters: [{ k: 2 }, {}] }),
      'invalid-option',
      'StandardScaler.fit',
    );
  });

  it("passes the last step's methods through, and undoes its transformers", () => {
    class Scored extends FirstColumn {
      predictProbabilities = (rows) => rows.to2DArray();
      decisionFunction = (rows) => rows.get(0, 0);
      score = (rows, y) => rows.rows + y.length;
    }
    const model = pipeline(new StandardScaler(), new Scored()).fit(column(1, 3), [
      'a',
      '__proto__',
    ]);
    expect(model.evaluate(column(0, 9), ['a', 'b'])).to.deep.equal([
      ['a', 'a'],
      ['b', '__proto__'],
    ]);
    expect(model.predictProbabilities([[4]])).to.deep.equal([[2]]);
    expect([model.decisionFunction([[0]]), model.score([[0]], [1])]).to.deep.equal([-2, 2]);
    const twice = pipeline(new StandardScaler({ mean: 3 }), new StandardScaler({ std: 5 }));
    expectClose(twice.inverseTransform(twice.fitTransform(x)), x);
  });

  it('takes a step that has the interface but no base class', () => {
    const create = () => ({
      options: {},
      fitted: false,
      fit(rows) {
        return Object.assign(this, { fitted: true, first: rows[0][0] });
      },
      transform(rows) {
        return rows.map(([value]) => [value - this.first]);
      },
      clone: create,
    });
    const model = pipeline(create(), new KMeans({ k: 1 })).fit(column(5, 7));
    expect(model.transform([[9]]).get(0, 0)).to.equal(3);
    expectError(() => model.fit(column(0, NaN)), 'invalid-input');
    expect(model.steps[0].first).to.equal(5);
    expectError(() => model.toJSON(), 'invalid-option', 'has no toJSON');
  });

  it('explains a wrong chain to JavaScript users', () => {
    const scaler = new StandardScaler();
    expectError(() => pipeline(), 'invalid-option', 'no steps');
    expectError(() => pipeline([scaler]), 'invalid-option', 'each as an argument');
    expectError(() => pipeline(StandardScaler), 'invalid-option', 'instances');
    expectError(() => pipeline(scaler, pipeline(scaler)), 'invalid-option', 'step 2', 'clone');
    expectError(
      () => pipeline(new FirstColumn(), scaler),
      'invalid-option',
      'step 1 (FirstColumn)',
      'last',
    );
    expectError(
      () => pipeline(pipeline(new FirstColumn()), scaler),
      'invalid-option',
      'no transform',
    );
    expectError(
      () => scaler.chainPredictor(new Shrink()),
      'invalid-option',
      'Use chainTransformer',
    );
    expectError(
      () => scaler.chainTransformer(new FirstColumn()),
      'invalid-option',
      'Use chainPredictor',
    );
    expectError(
      () => pipeline(scaler).fit(x).predict(x),
      'invalid-option',
      'StandardScaler has no predict',
    );
  });

  it('refuses a step of the user that loses rows', () => {
    class Dropper extends BaseTransformer {
      apply(rows) {
        return rows.to2DArray().slice(1);
      }
    }
    expectError(() => new Dropper().fitTransform(x), 'invalid-input', '29 rows for 30');
  });
});
