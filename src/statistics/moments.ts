/** The weighted mean and the population deviation of each column. */
export interface Moments {
  /** The sum of the rows' weights. */
  readonly weight: number;
  readonly means: Float64Array;
  /** Deviations rather than variances, which would overflow from 1e155 on. */
  readonly deviations: Float64Array;
}

/** The moments of one column. */
export interface ColumnMoments {
  weight: number;
  mean: number;
  deviation: number;
}

/** Takes a further group of values into `total`, by Chan's formula. Equal means stay exactly equal. */
export function mergeColumn(
  total: ColumnMoments,
  weight: number,
  mean: number,
  deviation: number,
): void {
  if (weight === 0) return;
  const own = total.weight / (total.weight + weight);
  const other = weight / (total.weight + weight);
  total.weight += weight;
  if (own === 0) {
    total.mean = mean;
    total.deviation = deviation;
    return;
  }
  // Halves, because the difference of two finite means can overflow.
  const halfGap = mean / 2 - total.mean / 2;
  const largest = Math.max(total.deviation, deviation, Math.abs(halfGap));
  const unit = largest === 0 || (largest > 1e-100 && largest < 1e100) ? 1 : largest;
  const [a, b, gap] = [total.deviation / unit, deviation / unit, 2 * (halfGap / unit)];
  total.deviation = unit * Math.sqrt(own * a * a + other * b * b + own * other * gap * gap);
  total.mean = own > other ? total.mean + 2 * other * halfGap : mean - 2 * own * halfGap;
}

/** The moments of two sets of rows together. */
export function mergeMoments(a: Moments, b: Moments): Moments {
  const means = new Float64Array(a.means.length);
  const deviations = new Float64Array(means.length);
  for (let j = 0; j < means.length; j++) {
    const column = { weight: a.weight, mean: a.means[j], deviation: a.deviations[j] };
    mergeColumn(column, b.weight, b.means[j], b.deviations[j]);
    means[j] = column.mean;
    deviations[j] = column.deviation;
  }
  return { weight: a.weight + b.weight, means, deviations };
}

/** The moments of `values[from..to)` in two sweeps, rescaled so that any finite values will do. */
export function listMoments(
  values: Float64Array,
  weights: Float64Array | undefined,
  from: number,
  to: number,
): ColumnMoments {
  let [weight, largest, first] = [0, 0, -1];
  for (let at = from; at < to; at++) {
    if (weights?.[at] === 0) continue;
    if (first < 0) first = at;
    weight += weights?.[at] ?? 1;
    largest = Math.max(largest, Math.abs(values[at]));
  }
  if (largest === 0) return { weight, mean: 0, deviation: 0 };

  // A power of two, so that scaling rounds nothing.
  const scale = largest > 1e100 ? 2 ** -600 : largest < 1e-100 ? 2 ** 600 : 1;
  let [mean, variance] = [values[first] * scale, 0];
  for (let sweep = 0; sweep < 2; sweep++) {
    let [sum, squares] = [0, 0];
    for (let at = first; at < to; at++) {
      if (weights?.[at] === 0) continue;
      const difference = values[at] * scale - mean;
      const share = difference * (weights?.[at] ?? 1);
      sum += share;
      squares += share * difference;
    }
    mean += sum / weight;
    variance = Math.max(0, squares / weight - (sum / weight) ** 2);
  }
  return { weight, mean: mean / scale, deviation: Math.sqrt(variance) / scale };
}

/** What a sample variance is divided by: n − 1, with weights as counts. Less than 2 are no counts. */
export function countFreedom(weight: number): number {
  return weight >= 2 ? weight - 1 : weight;
}

/** The sum of the squares of all values. */
export function sumSquares({ weight, means, deviations }: Moments): number {
  return weight * means.reduce((sum, mean, j) => sum + mean ** 2 + deviations[j] ** 2, 0);
}
