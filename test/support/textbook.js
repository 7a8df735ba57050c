// Formulas written as plainly as possible, to check the library against.
import { range, sum } from './data.js';

export const squaredDistance = (a, b) =>
  a.reduce((total, value, j) => total + (value - b[j]) ** 2, 0);

export function nearestOf(row, centroids, distance = squaredDistance) {
  const distances = centroids.map((centroid) => distance(row, centroid));
  return distances.indexOf(Math.min(...distances));
}

/** Taken about the first row, so that a large offset costs no digits. */
export function meanOf(rows, weights = rows.map(() => 1)) {
  return rows[0].map(
    (first, j) => first + sum(rows.map((row, i) => weights[i] * (row[j] - first))) / sum(weights),
  );
}

export function costOf(x, centroids, distance = squaredDistance) {
  return sum(x.map((row) => Math.min(...centroids.map((centroid) => distance(row, centroid)))));
}

/** Lloyd's algorithm, for starts from which no cluster runs empty. */
export function lloyd(x, start, iterations, distance = squaredDistance) {
  return range(iterations).reduce((centroids) => {
    const labels = x.map((row) => nearestOf(row, centroids, distance));
    return centroids.map((_, c) => meanOf(x.filter((_, i) => labels[i] === c)));
  }, start);
}

export const toUnit = (row) => row.map((value) => value / Math.hypot(...row));
