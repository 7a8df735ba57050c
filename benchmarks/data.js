// Seeded data, written once as raw float64 so that every contender reads the same bits.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import alea from 'seedrandom/lib/alea.js';
import { CACHE } from '../scripts/python.js';

export const normalOf = (random) =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

const GENERATORS = {
  uniform: (values, _columns, random) => values.map(() => random.double()),
  /** What a text file with six decimals holds. */
  rounded: (values, _columns, random) => values.map(() => Math.round(1e6 * random()) / 1e6),
  /** 100 clusters of deviation 1, with centres uniform in ±10, as scikit-learn's `make_blobs`. */
  blobs(values, columns, random) {
    const centers = Float64Array.from({ length: 100 * columns }, () => 20 * random() - 10);
    for (let at = 0; at < values.length; at += columns) {
      const center = Math.floor(100 * random()) * columns;
      for (let j = 0; j < columns; j++) values[at + j] = centers[center + j] + normalOf(random);
    }
    return values;
  },
  /** Normal columns, each correlated by 0.5 with the one before it. */
  correlated(values, columns, random) {
    for (let at = 0; at < values.length; at++) {
      const own = normalOf(random);
      values[at] = at % columns === 0 ? own : 0.5 * values[at - 1] + Math.sqrt(0.75) * own;
    }
    return values;
  },
};

export function cached(name, fill) {
  const path = join(CACHE, name);
  if (existsSync(path)) return path;
  mkdirSync(CACHE, { recursive: true });
  const file = openSync(`${path}.part`, 'w');
  fill((data) => writeFileSync(file, data));
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}

/** Makes a matrix, and returns what a contender needs to load it. */
export function matrix(kind, rows, columns) {
  const path = cached(`${kind}-${rows}x${columns}.f64`, (write) =>
    write(GENERATORS[kind](new Float64Array(rows * columns), columns, alea('fitkit'))),
  );
  return { path, rows, columns };
}

/** Rows like those of text: up to 50 entries, with columns drawn by Zipf's law, and length 1. */
export function sparseMatrix(rows, columns) {
  const path = cached(`sparse-${rows}x${columns}.f64`, (write) => {
    const random = alea('fitkit');
    for (let row = 0; row < rows; row++) {
      const drawn = Array.from({ length: 50 }, () => Math.floor(columns ** random()) - 1);
      const entries = [...new Set(drawn)]
        .sort((a, b) => a - b)
        .map((j) => [row, j, Math.log(2 + j)]);
      const length = Math.hypot(...entries.map(([, , value]) => value));
      write(Float64Array.from(entries.flatMap(([i, j, value]) => [i, j, value / length])));
    }
  });
  return { path, rows, columns, isSparse: true };
}

/**
 * Rows of user, item and a rating from 1 to 5, no pair twice. Activity and popularity are skewed.
 * Users have one of 20 tastes, which picks half of their items,
 * and a rating is a product of 8 hidden factors plus noise.
 */
export function ratings(users, items, rows) {
  const path = cached(`ratings-${users}x${items}x${rows}.f64`, (write) => {
    const random = alea('fitkit');
    const hidden = new Float64Array(8 * (users + items)).map(() => 0.55 * normalOf(random));
    const [values, pairs] = [new Float64Array(3 * rows), new Set()];
    for (let row = 0; row < rows;) {
      // The first rows give every user and item a rating.
      const user = row < users ? row : (7919 * Math.floor(users * random() ** 2)) % users;
      let item = row < users ? row % items : Math.floor(items * random() ** 2.5);
      if (row >= users && random() < 0.5) item += (user % 20) - (item % 20);
      if (pairs.size === pairs.add(user * items + item).size) continue;
      let rating = 3.5 + 0.5 * normalOf(random);
      for (let j = 0; j < 8; j++) rating += hidden[8 * user + j] * hidden[8 * (users + item) + j];
      values.set([user, item, Math.max(1, Math.min(5, Math.round(rating)))], 3 * row++);
    }
    write(values);
  });
  return { path, rows, columns: 3 };
}

/** The parts of a sparse matrix, whose file holds a row, a column and a value for each entry. */
export function loadSparse({ path, rows, columns }) {
  const triples = load({ path, rows: statSync(path).size / 24, columns: 3 });
  const values = new Float64Array(triples.length / 3).map((_, at) => triples[3 * at + 2]);
  const indices = new Int32Array(values.length).map((_, at) => triples[3 * at + 1]);
  const offsets = new Int32Array(rows + 1);
  for (let at = 0; at < values.length; at++) offsets[triples[3 * at] + 1] = at + 1;
  return { values, indices, offsets, columns };
}

/** w·x + b for each row, by a plain loop that shares nothing with any contender. */
export function predictAll(data, [intercept, ...weights]) {
  const { values, indices, offsets } = data.isSparse ? loadSparse(data) : { values: load(data) };
  return new Float64Array(data.rows).map((_, row) => {
    const [start, end] = [row, row + 1].map((i) => offsets?.[i] ?? i * data.columns);
    let sum = intercept;
    for (let at = start; at < end; at++) sum += values[at] * weights[indices?.[at] ?? at - start];
    return sum;
  });
}

/** Targets that are linear in the data, plus noise of a third of their spread; or their signs. */
export function targetsOf(data, kind) {
  const path = cached(`${kind}-${basename(data.path)}`, (write) => {
    const random = alea('targets');
    const exact = predictAll(data, [
      0,
      ...Array.from({ length: data.columns }, () => normalOf(random)),
    ]);
    const spread = Math.sqrt(exact.reduce((sum, value) => sum + value * value) / data.rows);
    const noisy = exact.map((value) => value + (spread / 3) * normalOf(random));
    write(kind === 'signs' ? noisy.map((value) => (value > 0 ? 1 : -1)) : noisy);
  });
  return { path, rows: data.rows, columns: 1 };
}

/** The same as a points file, with a centroids file of its first k rows. */
export function textFiles(data, k) {
  const { rows, columns } = data;
  const line = (values, i) =>
    Array.from(values.subarray(i * columns, (i + 1) * columns), (value) => value.toFixed(6)).join(
      ' ',
    );
  const points = cached(`points-${rows}x${columns}.txt`, (write) => {
    const values = load(data);
    for (let first = 0; first < rows; first += 100_000) {
      const length = Math.min(100_000, rows - first);
      write(Array.from({ length }, (_, i) => `${line(values, first + i)}\n`).join(''));
    }
  });
  const centroids = cached(`centroids-${k}x${columns}.txt`, (write) => {
    const values = load({ ...data, rows: k });
    for (let c = 0; c < k; c++) write(`${c + 1} ${line(values, c)}\n`);
  });
  return { points, centroids };
}

/** Reads straight into the array, so that loading leaves no mark on the peak memory. */
export function load({ path, rows, columns }) {
  const values = new Float64Array(rows * columns);
  const file = openSync(path, 'r');
  readSync(file, values, 0, values.byteLength, 0);
  closeSync(file);
  return values;
}
