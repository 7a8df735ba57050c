import { expect } from 'chai';
import fc from 'fast-check';
import { DecisionTreeClassifier, DecisionTreeRegressor, fromJSON, SparseMatrix } from 'fitkit';
import { RandomForestClassifier, RandomForestRegressor } from 'fitkit';
import { openCsv } from 'fitkit/node';
import { dataOf } from '../../dist/engine/blocks.js';
import { runHere } from '../../dist/engine/runner.js';
import { solve } from '../../dist/engine/solve.js';
import { toSparse } from '../../dist/data/convert.js';
import { ROWS } from '../../dist/data/rows.js';
import { createWorkspace } from '../../dist/kernels/workspace.js';
import { growForest } from '../../dist/trees/forest-solver.js';
import { averageTrees } from '../../dist/trees/forest.js';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows, column, peerFixture, range, sum, topics, uniform } from '../support/data.js';
import { useFolder } from '../support/processes.js';

describe('a decision tree', () => {
  it("equals scikit-learn's, with weights and gaps", () => {
    for (const { classes, options, x, y, weights, outputs, importances } of peerFixture('trees')) {
      const Tree = classes ? DecisionTreeClassifier : DecisionTreeRegressor;
      const model = new Tree(options).fit(x.slice(0, 200), y, { sampleWeight: weights });
      expectClose(classes ? model.predictProbabilities(x) : model.predict(x), outputs, 1e-10);
      expectClose(model.featureImportances, importances, 1e-10);
    }
  });

  it('is one leaf where there is nothing to split', () => {
    const model = new DecisionTreeRegressor().fit(column(0, 0, 0, 0), [0, 1, 2, 3]);
    expect([model.predict([[5]]), model.featureImportances, String(model)]).to.deep.equal([
      [1.5],
      [0],
      '1.5, from 4 rows',
    ]);
    expect(
      new DecisionTreeClassifier().fit(column(0, 1), ['a', 'a']).predictProbabilities([[0]]),
    ).to.deep.equal([[1]]);
  });

  it('gives back every target of rows that differ, at any scale and offset', () => {
    const scales = fc.constantFrom([1, 0], [1e-200, 0], [1e200, 0], [1, 1e12]);
    forAll(fc.tuple(awkwardRows(), scales), ([rows, [scale, offset]]) => {
      const x = [...new Map(rows.map((row) => [String(row), row])).values()];
      const y = x.map((_, i) => offset + scale * Math.sin(i));
      expect(new DecisionTreeRegressor().fit(x, y).predict(x)).to.deep.equal(y);
    });
  });

  it('parts neighbouring floats, and takes a split that gains nothing to reach one that does', () => {
    const close = column(-Number.MAX_VALUE, 0, 5e-324, 1, 1 + Number.EPSILON, Number.MAX_VALUE);
    expect(new DecisionTreeClassifier().fit(close, range(6)).predict(close)).to.deep.equal(
      range(6),
    );
    const corners = range(4).map((i) => [i >> 1, i & 1]);
    expect(new DecisionTreeClassifier().fit(corners, [0, 1, 1, 0]).predict(corners)).to.deep.equal([
      0, 1, 1, 0,
    ]);
  });

  it('finds a value that one row in 200,000 has', () => {
    const x = range(200_000).map((i) => [i % 50_000 === 7 ? 1 + i / 1e6 : 1 + (i % 2)]);
    const y = x.map(([value]) => (value % 1 ? value : 0));
    expect(new DecisionTreeRegressor().fit(x, y).predict(x.filter((_, i) => y[i]))).to.deep.equal(
      y.filter(Boolean),
    );
  });

  it('keeps a rare far value and a long tail out of the bins of ordinary ones', () => {
    const coded = range(10_000).map((i) => [i < 9990 ? i % 1000 : 1e6]);
    const labels = coded.map(([value]) => value > 1e5);
    expect(new DecisionTreeClassifier().fit(coded, labels).predict(coded)).to.deep.equal(labels);
    const tail = range(10_000).map((i) => 1 / (1 + i));
    const x = tail.map((value) => [value]);
    expect(
      new DecisionTreeRegressor({ maxDepth: Infinity }).fit(x, tail).score(x, tail),
    ).to.be.above(0.99);
  });

  it('cuts any column into no more bins than it may', () => {
    forAll(
      fc.tuple(awkwardRows({ rows: [1, 300], columns: [1, 1] }), fc.integer({ min: 2, max: 40 })),
      ([x, maxBins]) => {
        const leaves = new Set(new DecisionTreeRegressor({ maxBins }).fit(x, x.flat()).predict(x));
        expect(leaves.size).to.equal(Math.min(maxBins, new Set(x.flat()).size));
      },
    );
  });

  it('cuts sparse columns as it does dense ones', () => {
    const x = range(6000).map((i) => [i % 2 ? i / 6000 : 0, i % 3 ? Math.sin(i) : 0]);
    const sparse = SparseMatrix.from(x);
    const isPresent = x.map(([a]) => a > 0);
    expect(new DecisionTreeClassifier().fit(sparse, isPresent).score(x, isPresent)).to.equal(1);
    const y = x.map(([, b]) => b);
    const thresholdsOf = (form) =>
      new DecisionTreeRegressor({ maxDepth: 4 })
        .fit(form, y)
        .rules()
        .match(/<= [^:]+/g);
    expect(thresholdsOf(sparse)).to.deep.equal(thresholdsOf(x));
    const withoutZeros = SparseMatrix.from(column(1, 2));
    expect(
      new DecisionTreeRegressor({ maxBins: 2 }).fit(withoutZeros, [5, 6]).predict(withoutZeros),
    ).to.deep.equal([5, 6]);
  });

  it('finds a zero that one sparse row in 200,000 has', () => {
    const x = range(200_000).map((i) => [i === 7 ? 0 : 1 + (i % 2)]);
    const model = new DecisionTreeRegressor().fit(SparseMatrix.from(x), x.flat());
    expect(model.predict(column(0, 1, 2))).to.deep.equal([0, 1, 2]);
  });

  it('takes its bins from the rows that have weight, however many others there are', () => {
    const x = range(100_000).map((i) => [i]);
    const kept = x.filter(([i]) => i % 100 === 0);
    const sampleWeight = x.map(([i]) => Number(i % 100 === 0));
    expect(new DecisionTreeRegressor().fit(x, x.flat(), { sampleWeight }).rules()).to.equal(
      new DecisionTreeRegressor().fit(kept, kept.flat()).rules(),
    );
  });

  it('gives the means of targets that span all floats', () => {
    const big = 1.7e308;
    const x = column(0, 0, ...Array(20).fill(1), 2, 2, 3, 3);
    const y = [big, 0.9 * big, ...Array(20).fill(-big), big, 0.9 * big, big, big];
    const shares = new DecisionTreeRegressor()
      .fit(x, y)
      .predict(column(0, 1, 2, 3))
      .map((mean) => mean / big);
    expectClose(shares, [0.95, -1, 0.95, 1]);
  });

  it('prints every digit of a threshold between long whole numbers', () => {
    const model = new DecisionTreeClassifier().fit(
      column(1700000000000003, 1700000000000004),
      [0, 1],
    );
    expect(model.rules()).to.include('x0 <= 1700000000000003.5:');
  });

  it('counts rows in its rules, whatever their weights', () => {
    const model = new DecisionTreeClassifier({ classWeight: { b: 10 } }).fit(column(1, 2), [
      'a',
      'b',
    ]);
    expect(model.rules()).to.include('b (100%), from 1 row');
  });

  it('grows thousands of levels deep', () => {
    const x = new SparseMatrix({
      values: Array(1500).fill(1),
      indices: range(1500),
      offsets: range(1501),
      columns: 1500,
    });
    const y = range(1500).map((i) => i % 2);
    const model = fromJSON(
      JSON.stringify(new DecisionTreeClassifier({ maxFeatures: 1 }).fit(x, y)),
    );
    expect(model.predict(x)).to.deep.equal(y);
    expect(model.rules()).to.include('  '.repeat(700));
  });

  it('learns where gaps go, and sends unforeseen ones with most rows', () => {
    const fit = (x, y) => new DecisionTreeClassifier().fit(column(...x), [...y]);
    expect(
      ['aabba', 'aabbb', 'aaaab'].map((y) => fit([1, 2, 8, 9, null], y).predictOne([NaN])),
    ).to.deep.equal([...'abb']);
    expect(['abb', 'aab'].map((y) => fit([1, 2, 3], y).predictOne([undefined]))).to.deep.equal([
      ...'ba',
    ]);
  });

  it('prints as rules, in which names stay text', () => {
    const x = [20, 30, 50, 60, null].map((age, i) => ({ age, 'a\nb': Number(i === 3) }));
    const model = new DecisionTreeClassifier().fit(x, ['no', 'no', 'yes', 'maybe', 'no']);
    expect(model.rules({ maxDepth: 1 })).to.equal(
      'if age <= 40 or is missing: no (100%), from 3 rows\nif age > 40: …',
    );
    expect(String(model).split('\n')).to.have.length(4);
    expect(model.rules({ names: ['\u001b', 'b'] })).to.match(/^if \\u001b <= 40/);
    expect(model.predictOne({ age: null, 'a\nb': 0 })).to.equal('no');
    expectError(() => model.rules({ tree: 1 }), 'invalid-option', 'tree');
  });

  it('refuses a saved tree that loops, or points outside itself', () => {
    const saved = JSON.stringify(new DecisionTreeRegressor().fit(column(0, 1), [0, 1]));
    for (const [name, values] of [
      ['children', [0, 0, 1]],
      ['children', [2, 0, 1]],
      ['children', [1, 0, 2]],
      ['columns', [1, -1, -1]],
    ]) {
      const spoiled = JSON.parse(saved);
      spoiled.state.learned.forest[name].values = values;
      expectError(() => fromJSON(spoiled), 'bad-model', 'forest');
    }
    expectError(
      () => new DecisionTreeRegressor({ maxFeatures: 2 }).fit([[0]], [0]),
      'invalid-option',
      'only 1',
    );
  });
});

/** Runs the passes of a solver here, and overwrites the kernels' memory whenever one pauses. */
function* disturbed(solver) {
  let step = solver.next();
  while (!step.done) {
    const steps = step.value && runHere(step.value);
    let inner = steps?.next();
    for (; inner && !inner.done; inner = steps.next())
      createWorkspace({ all: [Uint8Array, 2 ** 20] }).all.fill(7);
    step = solver.next(inner?.value);
    yield;
  }
  return step.value;
}

describe('a forest', () => {
  const folder = useFolder();
  const X = uniform(1500, 5).to2DArray();
  const AMOUNTS = X.map(([a, b], i) => 4 * a + b + 0.3 * Math.sin(i * i));

  it('fits two rows under any seed', () => {
    for (const seed of range(100)) {
      const labels = new RandomForestClassifier({ seed, trees: 3 })
        .fit(column(0, 1), ['a', 'b'])
        .predict(column(0, 1));
      expect(['a', 'b']).to.include.members(labels);
      const sampleWeight = [0, 1];
      expect(
        new RandomForestRegressor({ seed, trees: 3 })
          .fit(column(0, 1), [5, 7], { sampleWeight })
          .predict([[0]]),
      ).to.deep.equal([7]);
    }
  });

  it('scores out of bag as it does on new rows, and ranks the columns', () => {
    for (const [Forest, y] of [
      [RandomForestRegressor, AMOUNTS],
      [RandomForestClassifier, AMOUNTS.map((amount) => Math.floor(amount / 2))],
    ]) {
      const model = new Forest({ trees: 60 }).fit(X.slice(0, 750), y.slice(0, 750));
      expect(model.outOfBagScore)
        .to.be.closeTo(model.score(X.slice(750), y.slice(750)), 0.03)
        .and.within(0.85, 0.98);
      const [first, second, ...noise] = model.featureImportances;
      expect([first > second, second > Math.max(...noise)]).to.deep.equal([true, true]);
      expectClose(sum(model.featureImportances), 1);
    }
    const noise = X.map((_, i) => i % 2);
    expect(new RandomForestClassifier({ trees: 30 }).fit(X, noise).outOfBagScore).to.be.within(
      0.45,
      0.55,
    );
    expect(new RandomForestRegressor().fit([[0]], [1]).outOfBagScore).to.be.NaN;
  });

  it('heeds the weights of rows and of classes', () => {
    const [x, y] = [column(...Array(200).fill(0)), range(200).map((i) => i % 2)];
    const share = (options, fitOptions) =>
      new RandomForestClassifier(options).fit(x, y, fitOptions).predictProbabilities([[0]])[0][1];
    expectClose(
      [share({ classWeight: { 1: 3 } }), share({}, { sampleWeight: y.map((own) => 4 - 3 * own) })],
      [0.75, 0.2],
      0.02,
    );
  });

  it('is the same at any scale of the weights, and stays finite where they differ vastly', () => {
    const [x, amounts] = [X.slice(0, 100), AMOUNTS.slice(0, 100)];
    for (const [Forest, y] of [
      [RandomForestRegressor, amounts],
      [RandomForestClassifier, amounts.map(Math.floor)],
    ]) {
      const fit = (weigh) => {
        const model = new Forest({ trees: 5 }).fit(x, y, { sampleWeight: range(100).map(weigh) });
        return [...model.predict(x), ...model.featureImportances, model.outOfBagScore];
      };
      for (const scale of [2 ** -600, 2 ** 600]) {
        expect(fit((i) => scale * (1 + (i % 3)))).to.deep.equal(fit((i) => 1 + (i % 3)));
      }
      expect(
        fit((i) => (i ? 1e-300 : 1e300))
          .slice(0, -1)
          .every(Number.isFinite),
      ).to.equal(true);
    }
  });

  it('is the same whether its rows are at hand or only seen through histograms', () => {
    const settings = fc.record({
      classes: fc.constantFrom(undefined, 2, 4),
      trees: fc.constantFrom(undefined, 3),
      maxDepth: fc.constantFrom(undefined, 3),
      maxFeatures: fc.constantFrom(1, 'sqrt', 9),
      minSamplesLeaf: fc.constantFrom(1, 4),
      mostValues: fc.constantFrom(1, 150),
      isSparse: fc.boolean(),
      seed: fc.nat(),
    });
    forAll(
      settings,
      ({ classes, mostValues, isSparse, ...options }) => {
        const rows = topics(120, 9, 3, options.seed).map((row, i) =>
          row.with(i % 9, i % 5 ? row[i % 9] : NaN),
        );
        const dense = { rows: 120, columns: 9, values: Float64Array.from(rows.flat()) };
        const x = isSparse
          ? SparseMatrix.from(Object.assign(uniform(120, 9), { data: dense.values }))[ROWS]()
          : dense;
        const targets = new Float64Array(120).map((_, i) => (i * i + (i >> 3)) % (classes ?? 7));
        const data = dataOf(x, { targets, weights: targets.map((_, i) => i % 4), blockRows: 50 });
        const training = { options: { ...options, maxBins: 16 }, report() {}, who: '' };
        const labels = classes && range(classes);
        const grow = (own) => averageTrees(solve(growForest(own, labels, training)).forest, dense);
        const streamed = { ...data, mostValues, recut: () => data };
        expectClose(
          [...grow(streamed)],
          [...grow(dataOf(dense, { targets, weights: targets.map((_, i) => i % 4) }))],
          1e-9,
        );
      },
      60,
    );
  });

  it('gives back every target of many rows, dense or sparse, though other work takes the kernels in each pause', () => {
    const { data: values } = uniform(20_000, 3);
    const dense = {
      rows: 20_000,
      columns: 3,
      values: values.map((value) => Math.floor(9 * value)),
    };
    const targets = new Float64Array(20_000).map((_, i) =>
      Math.sin(sum(range(3).map((j) => 9 ** j * dense.values[3 * i + j]))),
    );
    const options = { seed: 0, minSamplesLeaf: 1, maxFeatures: 3, maxBins: 255, trees: 1 };
    for (const x of [dense, toSparse(dense)]) {
      const solver = growForest(dataOf(x, { targets }), undefined, { options, report() {} });
      const { forest } = solve(disturbed(solver));
      expect([...averageTrees(forest, x)]).to.deep.equal([...targets]);
    }
  });

  it('refuses a saved tree that points into another', () => {
    const model = new RandomForestRegressor({ trees: 2 }).fit(
      column(...range(20)),
      range(20).map((i) => i % 2),
    );
    const saved = JSON.parse(JSON.stringify(model));
    const { children, roots } = saved.state.learned.forest;
    children.values[0] = roots.values[1];
    expectError(() => fromJSON(saved), 'bad-model', 'forest');
  });

  it('fits from a source as from memory', async () => {
    const path = folder.write(
      'x.csv',
      `a,b,c,d,e,y\n${X.map((row, i) => [...row.with(2, i % 9 ? row[2] : ''), AMOUNTS[i] > 2 ? 'high' : 'low']).join('\n')}`,
    );
    const model = await new RandomForestClassifier({ trees: 20 }).fitAsync(
      openCsv(path, { label: 'y', memoryBudget: 0 }),
    );
    const same = model.clone().fit(
      X.map((row, i) => row.with(2, i % 9 ? row[2] : null)),
      AMOUNTS.map((amount) => (amount > 2 ? 'high' : 'low')),
    );
    expect([model.predictProbabilities(X), model.outOfBagScore]).to.deep.equal([
      same.predictProbabilities(X),
      same.outOfBagScore,
    ]);
  });
});
