import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { DenseMatrix } from 'fitkit';
import alea from 'seedrandom/lib/alea.js';

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const column = (...values) => values.map((value) => [value]);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const sortRows = (rows) => rows.toSorted((a, b) => a[0] - b[0] || a.at(-1) - b.at(-1));

/** For fits that are expected to warn, where the warning is not the point. */
export const QUIET = { onWarning: () => undefined };

export function uniform(rows, columns, seed = 0) {
  const random = alea(`uniform ${seed}`);
  return new DenseMatrix(new Float64Array(rows * columns).map(random.double), rows, columns);
}

/** A copy of a dense matrix, with each value changed. */
export function mapValues({ data, rows, columns }, change) {
  return new DenseMatrix(data.map(change), rows, columns);
}

/** Row i belongs to blob i % k. Blobs are one unit wide, and at least ten apart. */
export function blobs(rows, columns, k, seed = 0) {
  const random = alea(`blobs ${seed}`);
  const centers = range(k).map((c) =>
    range(columns).map((j) => (j === 0 ? 10 * c : 10 * k * random())),
  );
  return range(rows).map((i) => centers[i % k].map((value) => value + random() - 0.5));
}

/** Rows that are mostly zeros. Row i has its values in the columns of topic i % k. */
export function topics(rows, columns, k, seed = 0) {
  const random = alea(`topics ${seed}`);
  return range(rows).map((i) =>
    range(columns).map((j) => (j % k === i % k && (j < k || random() < 0.3) ? 1 + random() : 0)),
  );
}

/** What scripts/fixtures.py got from scikit-learn or SciPy. */
export function peerFixture(name) {
  return JSON.parse(readFileSync(new URL(`../fixtures/peers/${name}.json`, import.meta.url))).data;
}

const STYLES = {
  smooth: (random) => random() - 0.5,
  tied: (random) => Math.floor(4 * random()),
  mostlyZero: (random) => (random() < 0.8 ? 0 : random()),
  heavyTailed: (random) => (random() - 0.5) * 10 ** Math.floor(12 * random() ** 8),
  nearlyTied: (random) => Math.floor(3 * random()) + 1e-8 * random(),
};

/** Matrices of the kinds on which numeric code goes wrong: ties, outliers, offsets, odd scales. */
export function awkwardRows({ rows = [1, 60], columns = [1, 12], scales = [1, 1e-25, 1e25] } = {}) {
  return fc
    .record({
      count: fc.integer({ min: rows[0], max: rows[1] }),
      width: fc.integer({ min: columns[0], max: columns[1] }),
      style: fc.constantFrom(...Object.keys(STYLES)),
      offset: fc.constantFrom(0, 0, 1e4, 1e9),
      scale: fc.constantFrom(...scales),
      seed: fc.nat(),
    })
    .map(({ count, width, style, offset, scale, seed }) => {
      const random = alea(String(seed));
      return range(count).map(() =>
        range(width).map(() => (STYLES[style](random) + offset) * scale),
      );
    });
}

/** Rows of [user, item, rating]: about `share` of a table of rank 2, plus biases and a little noise. */
export function ratings(users, items, share = 0.5, seed = 0) {
  const random = alea(`ratings ${seed}`);
  const draw = (count) => range(count).map(() => range(3).map(() => 2 * random() - 1));
  const [us, vs] = [draw(users), draw(items)];
  return us.flatMap((u, user) =>
    vs
      .map((v, item) => [user, item, 3 + u[0] * v[0] + u[1] * v[1] + (u[2] + v[2] + random()) / 5])
      .filter(() => random() < share),
  );
}

/** Records with a column of each kind, some with gaps. Those on the free plan with few seats leave. */
export function customers(rows, seed = 0) {
  const random = alea(`customers ${seed}`);
  const pick = (...values) => values[Math.floor(values.length * random())];
  return range(rows).map((i) => {
    const [plan, seats] = [pick('free', 'pro', 'team'), 1 + Math.floor(30 * random())];
    return {
      id: `C-${i}`,
      plan,
      seats: i % 11 === 3 ? null : seats,
      country: pick('DE', 'FR', 'US', null),
      joined: new Date(Date.UTC(2020, 0, 1 + Math.floor(1500 * random()))),
      active: random() < 0.7,
      note: range(6)
        .map(() => pick('the', 'Price', 'is', 'too', 'high', 'great', 'café', 'slow'))
        .join(' '),
      churned: plan === 'free' && seats < 25,
    };
  });
}
