import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { BaseTransformer, fromJSON, KMeans, LBFGS, LogisticRegression } from 'fitkit';
import { DecisionTreeRegressor, RandomForestRegressor } from 'fitkit';
import { PCA, pipeline, Ridge, StandardScaler } from 'fitkit';
import { ROOT } from '../support/processes.js';

const SAVED = join(ROOT, 'test/fixtures/models/v1');
const X = [[0], [1], [10], [11]];

describe('a model in console.log', () => {
  it('is the call that makes it, until it is fitted', () => {
    expect(inspect(new StandardScaler())).to.equal('StandardScaler(), not fitted');
    expect(inspect(new PCA({ components: { fraction: 0.9 }, whiten: true }))).to.equal(
      'PCA({ components: { fraction: 0.9 }, whiten: true }), not fitted',
    );
    expect(inspect(new LBFGS({ iterations: 5 }))).to.equal('LBFGS({ iterations: 5 })');
  });

  it('shows the options of its fit, and what it has learned', () => {
    const model = new KMeans({ init: [[0], [11]] }).fit(X).setSeed(7);
    expect(inspect(model).split('\n')).to.deep.equal([
      'KMeans({ init: 2 rows }), fitted on 1 column',
      '  clusterSizes: [2, 2]',
      '  cost: 1',
      '  iterationsRun: 1',
      '  converged: true',
    ]);
    expect(String(model)).to.equal(inspect(model));
  });

  it('shows each step of a pipeline, of whatever class', () => {
    class Same extends BaseTransformer {
      apply(x) {
        return x;
      }
    }
    class Foreign {
      fit() {}
      clone() {}
    }
    const scaler = new StandardScaler().fit([[1], [5]]);
    expect(
      inspect(pipeline(pipeline(scaler, new Same()), new Foreign())).split('\n'),
    ).to.deep.equal([
      'Pipeline',
      '  Pipeline',
      '    StandardScaler(), fitted on 1 column',
      '      means: [3]',
      '      deviations: [2]',
      '    Same(), not fitted',
      '  Foreign',
    ]);
  });

  it('stays short however wide the model is', () => {
    const weights = Array.from({ length: 100_000 }, (_, j) => j / 3);
    expect(inspect(Ridge.fromWeights({ weights, intercept: 1 }))).to.include(
      'weights: [0, 0.333333, 0.666667, 1, 1.33333, 1.66667, … 99994 more]',
    );
  });

  it('is also what String gives for a forest, or a tree that has no rules yet', () => {
    const forest = new RandomForestRegressor({ trees: 2 }).fit(X, [0, 1, 2, 3]);
    expect(String(forest)).to.match(/^RandomForestRegressor\({ trees: 2 }\), fitted on 1 column\n/);
    expect(String(new DecisionTreeRegressor())).to.equal('DecisionTreeRegressor(), not fitted');
  });

  it('keeps labels from breaking a line or driving a terminal', () => {
    const model = new LogisticRegression().fit(X, ['a\nb', 'a\nb', '\u001b[2J', '\u001b[2J']);
    expect(inspect(model)).to.include(String.raw`classes: ["\u001b[2J", "a\nb"]`);
  });

  for (const name of readdirSync(SAVED)) {
    it(`is a few lines for ${name}`, () => {
      const saved = JSON.parse(readFileSync(join(SAVED, name), 'utf8'));
      const printed = inspect(fromJSON(saved.model));
      expect(printed).to.match(new RegExp(`^${saved.model.type}\\b.*, fitted on`, 's'));
      expect(printed).to.not.match(/undefined|\[object/);
      expect(printed.length).to.be.below(1000);
    });
  }
});
