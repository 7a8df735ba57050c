import { expect } from 'chai';
import fc from 'fast-check';
import { fromJSON, parseLibSVM, SparseMatrix, StandardScaler, SVM } from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { blobs, column, mapValues, QUIET, range, sum, uniform } from '../support/data.js';
import { createFarEngine } from '../support/far-engine.js';
import { dot, IRIS, NO_WARNING, unscaled, wideSparse } from '../support/linear.js';
import { startWorkers } from '../support/workers.js';

function objectiveOf(model, x, y, regularization) {
  const losses = model
    .decisionFunction(x)
    .map(([score], i) => Math.max(0, 1 - (y[i] ? score : -score)));
  const parameters = [...model.weights[0], ...model.intercept];
  return sum(losses) / y.length + (regularization * dot(parameters, parameters)) / 2;
}

function noisy(rows, seed) {
  const { x, y } = unscaled(rows, 5, seed);
  return {
    x: new StandardScaler().fitTransform(x),
    y: y.map((amount, i) => amount + Math.sin(i) > 0),
  };
}

describe('SVM', () => {
  it('finds a minimum that is known in closed form, with a row of zeros too', () => {
    // Below w = 1 the objective is λw²/2 + (2(1 - w) + 1) / 3, which is least at 2 / 3λ.
    for (const [regularization, weight] of [
      [2, 1 / 3],
      [0.1, 1],
    ]) {
      const model = new SVM({ regularization, fitIntercept: false, convergenceThreshold: 1e-14 });
      expectClose(model.fit(column(-1, 1, 0), [-1, 1, 1]).weights, [[weight]]);
    }
  });

  it('reaches the same objective under any blocks and aggregation, with a gap that bounds the rest', () => {
    const { x, y } = noisy(120);
    const least = objectiveOf(
      new SVM({ regularization: 0.05, convergenceThreshold: 1e-12 }).fit(x, y),
      x,
      y,
      0.05,
    );
    const options = fc.record({
      blocks: fc.constantFrom(1, 2, 7),
      aggregation: fc.constantFrom('add', 'average'),
      stepsize: fc.constantFrom(1, 0.5),
      localIterations: fc.constantFrom(undefined, 10, 1000),
      seed: fc.nat(),
    });
    forAll(
      options,
      (given) => {
        const model = new SVM({
          ...given,
          regularization: 0.05,
          convergenceThreshold: 0.01,
          iterations: 1e4,
        }).fit(x, y);
        const value = objectiveOf(model, x, y, 0.05);
        expectClose(model.history.at(-1), value);
        expect(model.dualityGap).to.be.within(1 - least / value - 1e-11, 0.01);
      },
      25,
    );
  });

  it('takes more blocks than rows', () => {
    expectClose(new SVM({ blocks: 500, fitIntercept: false }).fit(column(-1, 1), [0, 1]).weights, [
      [1],
    ]);
  });

  it("takes FlinkML's step in a round", () => {
    // Each block has one row, whose α becomes λn / ‖x‖² = 1/4. Then w = γ Σ α y x / λn, with γ = s / 2.
    const model = new SVM({
      regularization: 0.5,
      blocks: 2,
      aggregation: 'average',
      stepsize: 0.8,
      fitIntercept: false,
      iterations: 1,
      localIterations: 1,
    });
    expectClose(
      model.fit(
        [
          [2, 0],
          [0, 2],
        ],
        [1, -1],
      ).weights,
      [[0.2, -0.2]],
    );
    expectError(
      () => model.clone({ stepsize: 3 }).fit([[1], [2]], [1, -1]),
      'invalid-option',
      'Lower it to 2',
    );
  });

  it("runs FlinkML's tutorial on iris, through LibSVM, and predicts all three classes", () => {
    const lines = IRIS.x.map(
      (row, i) => `${Math.floor(i / 50) + 1} ${row.map((v, j) => `${j + 1}:${v}`).join(' ')}`,
    );
    const { x, y } = parseLibSVM(lines.join('\n'));
    const model = new SVM().setBlocks(10).fit(x, y, QUIET);
    expect([...new Set(model.predict(x))]).to.have.members([1, 2, 3]);
    expect(new SVM().fit(x, y, NO_WARNING).score(x, y)).to.be.above(0.9);
  });

  it('changes its threshold and its kind of output without a new fit, and saves them', () => {
    const model = SVM.fromWeights({ weights: [1, 1, 1] });
    expect(
      model.predict([
        [5, 5, 5],
        [0, 0, 0],
      ]),
    ).to.deep.equal([1, -1]);
    expect(model.setThresholdValue(15).predictOne([5, 5, 5])).to.equal(-1);
    const loaded = fromJSON(JSON.stringify(model.setOutputDecisionFunction(true)));
    expect([loaded.predict([[5, 5, 5]]), loaded.score([[5, 5, 5]], [-1])]).to.deep.equal([[15], 1]);
  });

  it('converges by default on small blobs that are far from 0', () => {
    const [x, y] = [blobs(60, 3, 3), range(60).map((i) => i % 3)];
    expect(new SVM().fit(x, y, NO_WARNING).score(x, y)).to.equal(1);
  });

  it('converges by default on narrow data of very different units, on any engine', async () => {
    for (const seed of range(5)) {
      const { x, y: amounts } = unscaled(150, 10, seed);
      const y = amounts.map((amount, i) => amount + seed * Math.sin(i) > 0);
      const model = new SVM({ blocks: 1 + (seed % 2) }).fit(x, y, NO_WARNING);
      expectClose(model.history.at(-1), objectiveOf(model, x, y, 1 / 150), 1e-10);
      const far = await model.clone().fitAsync(x, y, { engine: createFarEngine() });
      expect(far.weights).to.deep.equal(model.weights);
    }
  });

  it('warns, with the gap, when short rounds keep it from converging', () => {
    const [{ x, y }, warnings] = [unscaled(100, 10), []];
    const model = new SVM({ localIterations: 100 }).fit(
      x,
      y.map((amount) => amount > 0),
      { onWarning: (warning) => warnings.push(warning) },
    );
    expect([model.converged, model.iterationsRun]).to.deep.equal([false, 1000]);
    expect(warnings.join()).to.match(/duality gap is .* StandardScaler/);
  });

  it('converges on blocks larger than the cache, sorted by class', () => {
    const wide = wideSparse(40_000, 5000);
    const dense = mapValues(uniform(8000, 40), (value) => value - 0.5)
      .to2DArray()
      .sort((a, b) => a[0] - b[0]);
    const sets = [
      [wide.x, wide.y.map((amount) => amount > 0)],
      [dense, dense.map((row) => row[0] + row[1] / 4 > 0)],
    ];
    for (const [x, y] of sets) {
      const model = new SVM({ regularization: 0.001 }).fit(x, y, NO_WARNING);
      expectClose(model.history.at(-1), objectiveOf(model, x, y, 0.001));
    }
  });

  it('gives the same bits on threads, on another engine, and beside other fits', async () => {
    const { x, y } = noisy(100_000);
    const create = (blocks) => new SVM({ blocks, iterations: 3 });
    const alone = JSON.stringify(create(4).fit(x, y, { threads: 1 }));
    await startWorkers(2);
    expect(JSON.stringify(create(4).fit(x, y, { threads: 3 }))).to.equal(alone);
    expect(JSON.stringify(await create(4).fitAsync(x, y, { engine: createFarEngine() }))).to.equal(
      alone,
    );
    const forms = [x, SparseMatrix.from(x), x];
    const together = await Promise.all(
      forms.map((form, seed) => create(1).setSeed(seed).fitAsync(form, y)),
    );
    for (const seed of range(3))
      expect(together[seed].weights).to.deep.equal(create(1).setSeed(seed).fit(x, y).weights);
  });
});
