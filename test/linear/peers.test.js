import { expect } from 'chai';
import * as fitkit from 'fitkit';
import { findQuantile, fTail, normalTail } from '../../dist/base/distributions.js';
import { expectClose } from '../support/assertions.js';
import { peerFixture } from '../support/data.js';
import { NO_WARNING } from '../support/linear.js';

describe('the linear models and scikit-learn', () => {
  const { x, weights, targets, cases } = peerFixture('linear');

  for (const { name, options, target, isWeighted, ...expected } of cases) {
    it(`agree on ${name} ${JSON.stringify(options)}, ${target}${isWeighted ? ', weighted' : ''}`, () => {
      // The hinge has a kink at its minimum, so a gap of 1e-12 leaves about six digits.
      const tight = name === 'SVM' ? { convergenceThreshold: 1e-12, iterations: 1e5 } : {};
      const fitOptions = { ...NO_WARNING, sampleWeight: isWeighted ? weights : undefined };
      const model = new fitkit[name]({ ...options, ...tight }).fit(x, targets[target], fitOptions);
      const tolerance = name === 'SVM' ? 1e-5 : 1e-8;
      expectClose(
        [model.weights, model.intercept],
        [expected.weights, expected.intercept],
        tolerance,
      );
      const zeros = (list) => list.flat().map((weight) => weight === 0);
      expect(zeros(model.weights)).to.deep.equal(zeros(expected.weights));
      if (expected.probabilities)
        expectClose(model.predictProbabilities(x.slice(0, 2)), expected.probabilities, 1e-8);
    });
  }
});

describe('summaries and statsmodels', () => {
  const { x, weights, targets, regressions, generalized, ...tails } = peerFixture('summaries');
  const linesOf = ({ coefficients }) =>
    coefficients.map((one) => [
      one.estimate,
      one.standardError,
      one.statistic,
      one.pValue,
      ...one.interval,
    ]);

  it('agree on least squares', () => {
    for (const { fitIntercept, isWeighted, lines, figures } of regressions) {
      const model = new fitkit.MultipleLinearRegression({ fitIntercept });
      const s = model
        .fit(x, targets.gaussian, { sampleWeight: isWeighted ? weights : undefined })
        .summary({ level: 0.9 });
      expectClose(linesOf(s), lines);
      expectClose(
        [s.r2, s.adjustedR2, s.residualStandardError, s.fStatistic, s.fPValue, s.degreesOfFreedom],
        figures,
      );
      expectClose(s.fPValue / figures[4], 1, 1e-10);
    }
  });

  it('agree on every family and link', () => {
    for (const { family, link, fitIntercept, isWeighted, lines, figures, first } of generalized) {
      const model = new fitkit.GeneralizedLinearModel({ family, link, fitIntercept });
      model.fit(x, targets[family], {
        ...NO_WARNING,
        sampleWeight: isWeighted ? weights : undefined,
      });
      const s = model.summary({ level: 0.9 });
      const ours = [linesOf(s), [s.deviance, s.nullDeviance, s.dispersion], model.predictOne(x[0])];
      expectClose(ours, [lines, figures, first], 1e-6, `${family} ${link} ${fitIntercept}`);
    }
  });

  it("rest on tails that equal SciPy's, however small", () => {
    for (const [z, tail] of tails.normalTails) expectClose(normalTail(z) / tail, 1);
    for (const [f, a, b, tail] of tails.fTails) expectClose(fTail(f, a, b) / tail, 1, 1e-9);
    expectClose(findQuantile(normalTail, 0.025), 1.959963984540054);
  });
});
