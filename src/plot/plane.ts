// Where rows of any width lie on the page.
import { invalidOption } from '../base/errors.js';
import { show } from '../base/show.js';
import type { EncodedLabels } from '../data/labels.js';
import { toMatrix } from '../data/matrix.js';
import { rowStart, valueAt } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { PCA } from '../decomposition/pca.js';
import { columnNames } from './sample.js';
import type { Point, Sample } from './sample.js';
import { showLabels } from './text.js';

/** Rows, with the class of each and its place among all rows. */
interface Placed {
  readonly x: Rows;
  readonly codes: ArrayLike<number>;
  readonly places: ArrayLike<number>;
}

export interface Plane {
  /** The labels of the two axes. */
  readonly axes: readonly string[];
  place(rows: Placed): Point[];
}

/** The chosen `columns`; or else the only two, the only one against the row, or the principal axes. */
export function findPlane(
  sample: Sample,
  columns: readonly (number | string)[] | undefined,
  who: string,
): Plane {
  if (!columns && sample.x.columns > 2 && sample.x.rows > 1) return findPrincipalPlane(sample.x);
  const names = columnNames(sample, who);
  if (!columns && names.length === 1) {
    return {
      axes: [...showLabels(names), 'row'],
      place: ({ x, codes, places }) =>
        Array.from(codes, (group, row) => ({ x: valueAt(x, row, 0), y: places[row], group })),
    };
  }
  const chosen = (columns ?? [0, 1]).map((column) => findColumn(column, names, who));
  return {
    axes: showLabels(chosen.map((j) => names[j])),
    place: ({ x, codes }) =>
      Array.from(codes, (group, row) => ({
        x: valueAt(x, row, chosen[0]),
        y: valueAt(x, row, chosen[1]),
        group,
      })),
  };
}

function findPrincipalPlane(sample: Rows): Plane {
  const pca = new PCA({ components: 2 }).fit(toMatrix(sample));
  return {
    axes: pca.explainedVarianceRatio.map(
      (share, axis) => `Component ${axis + 1} (${Math.round(100 * share)}% of the variance)`,
    ),
    place({ x, codes }) {
      const projected = pca.transform(toMatrix(x));
      return Array.from(codes, (group, row) => ({
        x: projected.get(row, 0),
        y: projected.get(row, 1),
        group,
      }));
    },
  };
}

function findColumn(column: number | string, names: readonly string[], who: string): number {
  const place = typeof column === 'string' ? names.indexOf(column) : column;
  if (Number.isInteger(place) && place >= 0 && place < names.length) return place;
  const known = `Give a name such as ${show(names[0])}, or a place from 0 to ${names.length - 1}.`;
  throw invalidOption(who, `columns has ${show(column)}, which x lacks. ${known}`);
}

/** The mean row of each class, and its mean place. Every plane is linear, so it keeps them means. */
export function findMeans(x: Rows, { classes, codes }: EncodedLabels): Placed {
  const { columns } = x;
  const counts = new Float64Array(classes.length);
  for (const code of codes) counts[code]++;
  const values = new Float64Array(classes.length * columns);
  const places = new Float64Array(classes.length);
  codes.forEach((code, row) => {
    places[code] += row / counts[code];
    for (let first = rowStart(x, row), end = rowStart(x, row + 1), at = first; at < end; at++) {
      values[code * columns + (x.indices ? x.indices[at] : at - first)] +=
        x.values[at] / counts[code];
    }
  });
  return { x: { rows: classes.length, columns, values }, codes: [...classes.keys()], places };
}
