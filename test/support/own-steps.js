// A transformer and a predictor as a user would write them.
import { BasePredictor, BaseTransformer, option } from 'fitkit';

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
