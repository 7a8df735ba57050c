// Seeded data, written once as raw float64 so that every contender reads the same bits.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import alea from 'seedrandom/lib/alea.js';
import { CACHE } from '../scripts/python.js';

const GENERATORS = {
  uniform: (values, _columns, random) => values.map(() => random.double()),
  /** What a text file with six decimals holds. */
  rounded: (values, _columns, random) => values.map(() => Math.round(1e6 * random()) / 1e6),
  /** 100 clusters of deviation 1, with centres uniform in ±10, as scikit-learn's `make_blobs`. */
  blobs(values, columns, random) {
    const centers = Float64Array.from({ length: 100 * columns }, () => 20 * random() - 10);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    for (let at = 0; at < values.length; at += columns) {
      const center = Math.floor(100 * random()) * columns;
      for (let j = 0; j < columns; j++) values[at + j] = centers[center + j] + normal();
    }
    return values;
  },
};

function cached(name, fill) {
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
