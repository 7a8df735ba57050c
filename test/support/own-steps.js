// Transformers and predictors as a user would write them.
import { BasePredictor, BaseTransformer, option } from 'fitkit';
import { sum } from './data.js';
import { meanOf, squaredDistance } from './textbook.js';

/** Divides by the largest magnitude of the training data, and multiplies by `size`. */
export class Shrink extends BaseTransformer {
  static declaredOptions = { size: option.number({ above: 0, default: 1 }) };

  learn(x, _y, { sampleWeight }) {
    const rows = x.to2DArray().filter((_, i) => sampleWeight?.[i] !== 0);
    return {
      largest: rows.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1,
    };
  }

  apply(x, { largest }, { size }) {
    return x.to2DArray().map((row) => row.map((value) => (value / largest) * size));
  }

  rename(names) {
    return names;
  }
}

/** Predicts the label of the training row whose first value is nearest. */
export class FirstColumn extends BasePredictor {
  learn(x, y, { sampleWeight }) {
    const pairs = x.to2DArray().map((row, i) => [row[0], y[i]]);
    return pairs.filter((_, i) => sampleWeight?.[i] !== 0);
  }

  apply(x, pairs) {
    const nearest = (value) =>
      pairs.reduce((a, b) => (Math.abs(b[0] - value) < Math.abs(a[0] - value) ? b : a));
    return x.to2DArray().map((row) => nearest(row[0])[1]);
  }
}

/** Predicts the class whose mean is nearest, as scikit-learn's NearestCentroid does. */
export class NearestMean extends BasePredictor {
  static kind = 'classifier';

  learn(x, y) {
    const rows = x.to2DArray();
    return [...new Set(y)].map((label) => [label, meanOf(rows.filter((_, i) => y[i] === label))]);
  }

  apply(x, means) {
    const nearest = (row) =>
      means.reduce((a, b) => (squaredDistance(row, b[1]) < squaredDistance(row, a[1]) ? b : a));
    return x.to2DArray().map((row) => nearest(row)[0]);
  }
}

/** Predicts the weighted mean of the targets, plus `shift`. */
export class Mean extends BasePredictor {
  static kind = 'regressor';
  static declaredOptions = { shift: option.number({ default: 0 }) };

  learn(_x, y, { sampleWeight = y.map(() => 1) }) {
    return sum(y.map((target, i) => target * sampleWeight[i])) / sum(sampleWeight);
  }

  apply(x, mean, { shift }) {
    return new Array(x.rows).fill(mean + shift);
  }
}
