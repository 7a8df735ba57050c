import { expect } from 'chai';
import fc from 'fast-check';
import {
  fromJSON,
  KMeans,
  LBFGS,
  LogisticLoss,
  pairwiseDistances,
  pipeline,
  SparseMatrix,
} from 'fitkit';
import { ExpressionFeatures, expressionDistance, expressionLoss } from 'fitkit/expression';
import { evaluate } from 'mathjs';
import { functionNames } from '../../dist/formats/formula.js';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { blobs, column, range } from '../support/data.js';
import { createFarEngine } from '../support/far-engine.js';
import { NO_WARNING, unscaled } from '../support/linear.js';
import { runModule } from '../support/processes.js';

const slopeOf = (loss, p, y) => (loss.loss(p + 1e-6, y) - loss.loss(p - 1e-6, y)) / 2e-6;

describe('expressionLoss', () => {
  it("gives every function mathjs's value, and the slope of finite differences", () => {
    const own = {
      softplus: (u) => Math.log(1 + Math.exp(u)),
      logCosh: (u) => Math.log(Math.cosh(u)),
    };
    for (const name of functionNames()) {
      const isPair = /^(add|subtract|multiply|divide|pow|min|max)$/.test(name);
      const text = `${name}(p^2 + y${isPair ? ', 2 p' : ''})`;
      const loss = expressionLoss(text);
      expectClose(loss.loss(0.4, 0.3), evaluate(text, { p: 0.4, y: 0.3, ...own }), 1e-14, name);
      expectClose(loss.derivative(0.4, 0.3), slopeOf(loss, 0.4, 0.3), 1e-8, name);
    }
  });

  it('reads any arithmetic as mathjs does, and differentiates it', () => {
    const { text } = fc.letrec((tie) => ({
      text: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('p', 'y', '2', 'pi', '0.5e1'),
        fc
          .tuple(tie('text'), fc.constantFrom('+', '-', '*'), tie('text'))
          .map((parts) => parts.join(' ')),
        tie('text').map((inner) => `-sin(${inner})^2 / (e + y)`),
      ),
    }));
    forAll(text, (formula) => {
      const loss = expressionLoss(formula);
      expectClose(loss.loss(0.7, 0.2), evaluate(formula, { p: 0.7, y: 0.2 }));
      expectClose(loss.derivative(0.7, 0.2), slopeOf(loss, 0.7, 0.2), 1e-5);
    });
  });

  it('stays finite at kinks, and far out on the usual smooth losses', () => {
    const at = (text, p) => [
      expressionLoss(text).loss(p, 1),
      expressionLoss(text).derivative(p, 1),
    ];
    expectClose(
      [at('abs(p - y)', 1), at('max(0, -5, 1 - p y)', 1)],
      [
        [0, 0],
        [0, -0.5],
      ],
    );
    expectClose(
      [at('log(cosh(p - y))', 5001), at('log(1 + exp(-p * y))', -5000)],
      [
        [5000 - Math.LN2, 1],
        [5000, -1],
      ],
    );
  });

  it('optimises as the built-in loss does, also on an engine and after JSON', async () => {
    const { x, y: amounts } = unscaled(80, 3);
    const y = amounts.map((amount, i) => Math.sign(amount + Math.sin(i)));
    const lossFunction = JSON.parse(JSON.stringify(expressionLoss('log(1 + exp(-p * y))')));
    const far = await new LBFGS({ lossFunction }).optimizeAsync(x, y, undefined, {
      ...NO_WARNING,
      engine: createFarEngine(),
    });
    expectClose(
      far.loss,
      new LBFGS({ lossFunction: new LogisticLoss() }).optimize(x, y).loss,
      1e-9,
    );
  });

  it('refuses all but arithmetic, its variables and the listed functions', () => {
    const refused = [
      '',
      7,
      'p +',
      'z',
      'p = 1',
      'f(p) = p',
      'p; y',
      '"p"',
      '[p]',
      'p.constructor',
      'p!',
      'p > y',
      'p ? 1 : 2',
      'true',
      'import(p)',
      'evaluate(p)',
      'constructor(p)',
      'random()',
      'log(p, 2)',
      'p.abs(1)',
      '1e999',
      'p % 2',
    ];
    for (const text of refused)
      expectError(() => expressionLoss(text), 'invalid-option', 'expressionLoss');
    const large = [
      'p + '.repeat(300) + 'p',
      `${'('.repeat(400)}p${')'.repeat(400)}`,
      `${'-'.repeat(990)}p`,
      `${'p^'.repeat(490)}p`,
    ];
    for (const text of large) expectError(() => expressionLoss(text), 'limit');
  });
});

describe('expressionDistance', () => {
  it('sums over the coordinates, and refuses a negative sum', () => {
    expect(expressionDistance('abs(a - b)^3').distance([0, 0, 1, 1, 0], [1, 1, 0, 1, 2])).to.equal(
      11,
    );
    expectError(
      () => pairwiseDistances(column(1, 2), undefined, expressionDistance('a - b')),
      'invalid-option',
      'formula returned -1',
    );
  });

  it('clusters on an engine as the built-in metric does', async () => {
    const x = blobs(60, 3, 3);
    const model = await new KMeans({
      k: 3,
      distanceMetric: expressionDistance('abs(a - b)'),
    }).fitAsync(x, { engine: createFarEngine() });
    expectClose(model.cost, new KMeans({ k: 3, distanceMetric: 'manhattan' }).fit(x).cost);
  });
});

describe('ExpressionFeatures', () => {
  const bmi = (more) =>
    new ExpressionFeatures({ features: { bmi: 'kg / m^2' }, inputNames: ['kg', 'm'], ...more });

  it('adds named columns, and keeps sparse rows sparse', () => {
    const model = bmi().fit([[80, 2]]);
    expect(model.featureNames()).to.deep.equal(['kg', 'm', 'bmi']);
    const sparse = model.transform(
      SparseMatrix.from([
        [0, 1],
        [80, 2],
      ]),
    );
    expect([sparse.to2DArray(), sparse.values.length]).to.deep.equal([
      [
        [0, 1, 0],
        [80, 2, 20],
      ],
      5,
    ]);
    expect(
      bmi({ keepInput: false })
        .fitTransform([[80, 2]])
        .to2DArray(),
    ).to.deep.equal([[20]]);
  });

  it('takes e for a column if there is one of that name', () => {
    const step = new ExpressionFeatures({ features: { both: 'e * pi' }, inputNames: ['e'] });
    expect(step.fitTransform([[2]]).get(0, 1)).to.equal(2 * Math.PI);
  });

  it('names an unknown column, and the row for which a formula fails', () => {
    expectError(
      () => bmi({ inputNames: undefined }).fit([[1, 2]]),
      'invalid-option',
      '"kg"',
      'inputNames',
    );
    expectError(() => bmi().fit([[1]]), 'invalid-input', 'inputNames has 2');
    expectError(
      () =>
        bmi().fitTransform([
          [1, 1],
          [1, 0],
        ]),
      'invalid-input',
      '"bmi" is Infinity for x[1]',
    );
  });
});

describe('a saved formula', () => {
  const x = range(9).map((i) => [i, i % 3]);
  const model = pipeline(
    new ExpressionFeatures({ features: { root: 'sqrt(x0)' } }),
    new KMeans({ k: 2, distanceMetric: expressionDistance('abs(a - b)^3') }),
  ).fit(x);

  it('loads, runs and fits again without mathjs', () => {
    const hook =
      'export const resolve = (name, ...rest) => rest[1](name.replace("mathjs", "none"))';
    const printed = runModule(`
      import { register } from 'node:module';
      register(${JSON.stringify(`data:text/javascript,${hook}`)});
      const loaded = (await import('fitkit')).fromJSON(${JSON.stringify(JSON.stringify(model))});
      const refused = await import('fitkit/expression').then(() => false, () => true);
      console.log(JSON.stringify([refused, loaded.predict([[9, 1]]), loaded.clone().fit(${JSON.stringify(x)})]));`);
    expect(printed.trim()).to.equal(JSON.stringify([true, model.predict([[9, 1]]), model]));
  });

  it('is checked again when it is loaded', () => {
    const edits = [
      ['["sqrt"', '["constructor"'],
      ['["abs"', '["eval"'],
      ['"b"]', '"process"]'],
      ['"b"]', '{}]'],
      ['"b"]', '"b","a"]'],
    ];
    for (const [from, to] of edits)
      expectError(() => fromJSON(JSON.stringify(model).replace(from, to)), 'bad-model');
  });
});
