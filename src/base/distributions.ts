// Tails of the distributions that tests of significance need. The libraries that have these to full
// precision take longer to import than all of fitkit.

/** ln Γ(x) for x > 0, by Stirling's series once x has been raised past 15. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const z = 1 / (x * x);
  const series = (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * (1 / 1680 - z / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

/** The derivative of that. */
export function digamma(x: number): number {
  let sum = 0;
  for (; x < 10; x++) sum -= 1 / x;
  const z = 1 / (x * x);
  return (
    sum +
    Math.log(x) -
    0.5 / x -
    z * (1 / 12 - z * (1 / 120 - z * (1 / 252 - z * (1 / 240 - z / 132))))
  );
}

/** 1 + a₁ / (1 + a₂ / (1 + …)), by Lentz's method. */
function continuedFraction(term: (n: number) => number): number {
  let [value, upper, lower] = [1, 1, 0];
  for (let n = 1; n < 1e6; n++) {
    const a = term(n);
    lower = 1 / (1 + a * lower || 1e-300);
    upper = 1 + a / upper || 1e-300;
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > Number.EPSILON)) break;
  }
  return value;
}

/** The regularised incomplete beta function. `rest` is 1 − x, given apart to keep its digits. */
function incompleteBeta(x: number, rest: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2) && rest < (b + 1) / (a + b + 2)) {
    return 1 - incompleteBeta(rest, x, b, a);
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  const fraction = continuedFraction((n) => {
    const m = n >> 1;
    return (x * (n % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + n - 1) * (a + n));
  });
  return Math.exp(a * Math.log(x) + b * Math.log(rest) - logBeta) / (a * fraction);
}

/** The chance that Fisher's F exceeds `f`. That for |t| is the one for t², with 1 above. */
export function fTail(f: number, above: number, below: number): number {
  const ratio = (above * f) / below;
  if (ratio === Infinity) return 0;
  return incompleteBeta(1 / (1 + ratio), ratio / (1 + ratio), below / 2, above / 2);
}

/** The chance that χ² exceeds `value`: the upper incomplete gamma function, by its series or its fraction. */
export function chiSquaredTail(value: number, freedom: number): number {
  const [x, a] = [value / 2, freedom / 2];
  if (x === Infinity) return 0;
  const density = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x > a + 1) {
    const below = (n: number): number => x + 2 * n + 1 - a;
    return (
      density / (below(0) * continuedFraction((n) => (n * (a - n)) / (below(n - 1) * below(n))))
    );
  }
  let sum = 0;
  for (let term = 1 / a, n = 1; term > 1e-17 * sum; term *= x / (a + n++)) sum += term;
  return 1 - density * sum;
}

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** The chance that a standard normal number exceeds `z`. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  if (z > 2) return normalDensity(z) / (z * continuedFraction((n) => n / (z * z)));
  let sum = 0;
  for (let term = z, n = 3; term > 1e-18 * z; term *= (z * z) / n, n += 2) sum += term;
  return 0.5 - normalDensity(z) * sum;
}

/** The number of at least 0 at which a falling `tail` reaches `chance`, by bisection. */
export function findQuantile(tail: (value: number) => number, chance: number): number {
  if (Number.isNaN(tail(1))) return NaN;
  let [low, high] = [0, 1];
  while (tail(high) > chance) [low, high] = [high, 2 * high];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (tail(middle) > chance) low = middle;
    else high = middle;
  }
  return high;
}
