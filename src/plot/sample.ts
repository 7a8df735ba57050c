// A plot shows a sample of large data, since each point is an element.
import { dot } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import { createRandom } from '../base/random.js';
import { finish } from '../base/steps.js';
import { checkFinite, checkNotEmpty, readNamedRows } from '../data/input.js';
import { encodeLabels } from '../data/labels.js';
import type { EncodedLabels } from '../data/labels.js';
import { checkOnePerRow } from '../data/row-values.js';
import { pickRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { numberedNames } from '../estimator/feature-names.js';
import { colorOf } from './figure.js';
import { showNumber } from './text.js';

/** Some rows of the user's `x`. */
export interface Sample {
  readonly x: Rows;
  /** Where they are among all rows. */
  readonly places: Int32Array;
  /** How many rows there are in all. */
  readonly total: number;
  /** Of the columns, if `x` is a table. */
  readonly names?: readonly string[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The place of its colour. */
  readonly group: number;
}

/** A row at random from each of `most` equal stretches, so that sorted data shows all its parts. */
export function samplePlaces(rows: number, most = 3000): Int32Array {
  const [count, random] = [Math.min(rows, most), createRandom(0, 'plot')];
  const startOf = (stretch: number): number => Math.floor((stretch * rows) / count);
  return new Int32Array(count).map(
    (_, i) => startOf(i) + Math.floor(random() * (startOf(i + 1) - startOf(i))),
  );
}

export function sampleRows(all: unknown, most: number | undefined, who: string): Sample {
  // All rows are checked, so that an error gives the place in the user's data.
  const { x, schema } = finish(readNamedRows(all, who));
  checkNotEmpty(x, who);
  finish(checkFinite(x, who));
  const places = samplePlaces(x.rows, most);
  return { x: pickRows(x, places), places, total: x.rows, names: schema?.names };
}

/** The classes of all rows, since a sample may miss a rare one, and the codes of the sampled rows. */
export function sampleLabels(
  all: unknown,
  sample: Sample,
  who: string,
  name: string,
): EncodedLabels {
  checkOnePerRow(all, sample.total, who, name);
  const { classes, codes } = finish(encodeLabels(all, who, name));
  return { classes, codes: sample.places.map((row) => codes[row]) };
}

export function columnNames({ x, names }: Sample, who: string): readonly string[] {
  return names ?? numberedNames('x', x.columns, who);
}

export function describeSample(shown: number, total: number): string {
  const rows = `${showNumber(total)} ${total === 1 ? 'row' : 'rows'}`;
  return shown < total ? `A sample of ${showNumber(shown)} from ${rows}` : rows;
}

/** The more points there are, the smaller and fainter, so that their density shows. */
export function drawPoints(points: readonly Point[]): Markish {
  const isCrowded = points.length > 500;
  return dot(points, {
    x: 'x',
    y: 'y',
    fill: ({ group }: Point) => colorOf(group),
    r: isCrowded ? 1.9 : 3.2,
    fillOpacity: isCrowded ? 0.6 : 0.85,
  });
}
