import { sumOf } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { finish } from '../base/steps.js';
import { countKey, encodeLabels } from '../data/labels.js';
import type { LabelMetric } from './classification.js';
import { weighPairs } from './pairs.js';
import { createMetric } from './scoring-metric.js';
import type { MetricOptions } from './scoring-metric.js';

/** How many pairs of rows share a key. A row of weight 2 is two rows. */
function countPairs(keyOf: (row: number) => number, weights: Float64Array, who: string): number {
  const sizes = new Map<number, number>();
  weights.forEach((weight, row) => {
    countKey(sizes, keyOf(row), weight, who, 'pairs of labels');
  });
  return sumOf(Array.from(sizes.values(), (size) => (size * (size - 1)) / 2));
}

/**
 * How well two clusterings agree on which rows go together, whatever they call their clusters: 1 if
 * they are the same, and about 0 by chance. Weights must be whole numbers.
 */
export const adjustedRandIndex: LabelMetric<MetricOptions> = /* @__PURE__ */ createMetric(
  'adjustedRandIndex',
  { higherIsBetter: true, needs: 'predictions' },
  (truth, prediction, options, who) => {
    const weights = weighPairs(truth, prediction, options, who);
    if (!weights.every(Number.isInteger)) {
      throw invalidOption(who, 'it counts pairs of rows, so give sampleWeight as whole numbers.');
    }
    const a = finish(encodeLabels(truth, who, 'truth'));
    const b = finish(encodeLabels(prediction, who, 'prediction'));
    const inA = countPairs((row) => a.codes[row], weights, who);
    const inB = countPairs((row) => b.codes[row], weights, who);
    const inBoth = countPairs(
      (row) => a.codes[row] * b.classes.length + b.codes[row],
      weights,
      who,
    );
    // This also covers the two cases of 0 / 0: one cluster, and a cluster for each row.
    if (inBoth === inA && inBoth === inB) return 1;
    const byChance = (inA * inB) / countPairs(() => 0, weights, who);
    return (inBoth - byChance) / ((inA + inB) / 2 - byChance);
  },
);
