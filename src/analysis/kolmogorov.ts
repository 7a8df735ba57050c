// The chance that the distance of Kolmogorov and Smirnov is at least some size.
import { logGamma } from '../base/distributions.js';

/** Up to this many values in a sample, the chance is exact. */
const MOST_EXACT = 10_000;

/** Against a continuous distribution. */
export function oneSampleTail(distance: number, count: number): number {
  if (distance * count <= 0.5) return 1;
  if (distance >= 1) return 0;
  // So far out, crossing both bounds is 1e-10 times as likely as crossing one.
  if (distance >= 0.5 || count * distance ** 2 >= 4)
    return Math.min(1, 2 * oneSidedTail(distance, count));
  if (count <= MOST_EXACT) return 1 - stayWithin(distance, count);
  // Vrbik's correction of the limit.
  const scaled = Math.sqrt(count) * distance;
  return limitTail(scaled + 1 / (6 * Math.sqrt(count)) + (scaled - 1) / (4 * count));
}

/** The formula of Birnbaum and Tingey. */
function oneSidedTail(distance: number, count: number): number {
  let sum = 0;
  for (let j = 0, all = logGamma(count + 1); distance + j / count < 1; j++) {
    const above = distance + j / count;
    const ways = all - logGamma(j + 1) - logGamma(count - j + 1);
    sum += Math.exp(ways + (count - j) * Math.log1p(-above) + (j - 1) * Math.log(above));
  }
  return distance * sum;
}

/** Durbin's matrix, as Marsaglia, Tsang and Wang give it, applied to a vector `count` times. */
function stayWithin(distance: number, count: number): number {
  const middle = Math.ceil(count * distance) - 1;
  const [size, short] = [2 * middle + 1, middle + 1 - count * distance];
  // Poisson's chances of mean 1 keep the vector in range. Those past the twentieth are below rounding.
  const chances = new Float64Array(21).map((_, jump) => Math.exp(-1 - logGamma(jump + 1)));
  const atEdge = chances.map((chance, jump) => chance * (1 - short ** jump));
  const corner =
    (chances.at(size) ?? 0) * (1 - 2 * short ** size + Math.max(0, 2 * short - 1) ** size);
  let [vector, next] = [new Float64Array(size).fill(1, middle, middle + 1), new Float64Array(size)];
  for (let step = 0; step < count; step++, [vector, next] = [next, vector]) {
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = Math.min(size - 1, i + 1); j >= 0 && i + 1 - j < chances.length; j--) {
        const isLast = i === size - 1;
        sum +=
          vector[j] *
          (j === 0 && isLast ? corner : (j === 0 || isLast ? atEdge : chances)[i + 1 - j]);
      }
      next[i] = sum;
    }
  }
  return Math.min(
    1,
    vector[middle] * Math.exp(logGamma(count + 1) + count - count * Math.log(count)),
  );
}

/** Kolmogorov's limit, by whichever of its two series is quicker. */
function limitTail(scaled: number): number {
  let sum = 0;
  for (let k = 1; k <= 6; k++) {
    sum +=
      scaled < 1
        ? Math.exp(-(((2 * k - 1) * Math.PI) ** 2) / (8 * scaled ** 2))
        : (-1) ** (k - 1) * Math.exp(-2 * (k * scaled) ** 2);
  }
  return scaled < 1 ? 1 - (Math.sqrt(2 * Math.PI) / scaled) * sum : 2 * sum;
}

/** Between samples of m and n values. `steps` is the distance times m n, a whole number. */
export function twoSampleTail(steps: number, m: number, n: number): number {
  if (Math.max(m, n) > MOST_EXACT)
    return oneSampleTail(steps / m / n, Math.round((m * n) / (m + n)));
  // The share of the orders of i and j values that have gone that far. Outside a band, all have.
  const shares = new Float64Array(n + 1).fill(1);
  for (let i = 0, first = 0; i <= m; i++) {
    for (; first <= n && i * n - first * m >= steps; first++) shares[first] = 1;
    for (let j = first; j <= n && j * m - i * n < steps; j++) {
      shares[j] = i + j === 0 ? 0 : (i * shares[j] + (j && j * shares[j - 1])) / (i + j);
    }
  }
  return shares[n];
}
