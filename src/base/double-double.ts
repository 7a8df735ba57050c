// The exact errors of float64 arithmetic. A result and its error together have twice the digits.

/** What rounding has taken from `sum`, which is a + b. It is Knuth's two-sum. */
export function sumError(a: number, b: number, sum: number): number {
  const added = sum - a;
  return a - (sum - added) + (b - added);
}

/** What rounding has taken from `product`, which is a x b, by Dekker's splitting. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
