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
import type { Scale } from './figure.js';
import { showNumber } from './text.js';

/** The user's `x`, checked. */
export interface NamedRows {
  readonly x: Rows;
  /** Of the columns, if `x` is a table. */
  readonly names?: readonly string[];
}

/** Some of those rows, with their classes. */
export interface Sample extends NamedRows, EncodedLabels {
  /** Where they are among all rows. */
  readonly places: Int32Array;
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The place of its colour. */
  readonly group: number;
}

export const SAMPLE_SIZE = 3000;

/** A class has at least so many rows in a sample, as long as such rows are at most a tenth of it. */
const LEAST_OF_CLASS = 10;

/** A row at random from each of `most` equal stretches, so that sorted data shows all its parts. */
export function samplePlaces(rows: number, most = SAMPLE_SIZE): Int32Array {
  const [count, random] = [Math.min(rows, most), createRandom(0, 'plot')];
  const startOf = (stretch: number): number => Math.floor((stretch * rows) / count);
  return new Int32Array(count).map(
    (_, i) => startOf(i) + Math.floor(random() * (startOf(i + 1) - startOf(i))),
  );
}

/** The same, with the `wanted` rows in the place of as many others. */
export function sampleWith(
  wanted: readonly number[],
  rows: number,
  most = SAMPLE_SIZE,
): Int32Array {
  const sure = new Set(wanted.slice(0, most));
  const others = samplePlaces(rows, most).filter((row) => !sure.has(row));
  const kept = samplePlaces(others.length, most - sure.size).map((i) => others[i]);
  return Int32Array.from([...sure, ...kept]).sort();
}

/** All rows are checked, so that an error gives the place in the user's data. */
export function readAllRows(all: unknown, who: string): NamedRows {
  const { x, schema } = finish(readNamedRows(all, who));
  checkNotEmpty(x, who);
  finish(checkFinite(x, who));
  return { x, names: schema?.names };
}

export function readLabels(all: unknown, rows: number, who: string, name: string): EncodedLabels {
  checkOnePerRow(all, rows, who, name);
  return finish(encodeLabels(all, who, name));
}

/** A sample in which even a rare class shows. */
export function sampleRows(
  { x, names }: NamedRows,
  { classes, codes }: EncodedLabels,
  most = SAMPLE_SIZE,
): Sample {
  const each = Math.min(LEAST_OF_CLASS, Math.max(1, Math.floor(most / 10 / classes.length)));
  const counts = new Int32Array(classes.length);
  const wanted: number[] = [];
  codes.forEach((code, row) => {
    if (counts[code]++ < each) wanted.push(row);
  });
  // The first rows of as many classes as the sample holds would be no fair sample.
  const places = sampleWith(classes.length <= most / 2 ? wanted : [], x.rows, most);
  return { x: pickRows(x, places), names, places, classes, codes: places.map((row) => codes[row]) };
}

export function columnNames({ x, names }: NamedRows, who: string): readonly string[] {
  return names ?? numberedNames('x', x.columns, who);
}

export function describeSample(shown: number, total: number): string {
  const rows = `${showNumber(total)} ${total === 1 ? 'row' : 'rows'}`;
  return shown < total ? `A sample of ${showNumber(shown)} from ${rows}` : rows;
}

/** An axis with a grid, which spans the points. */
export function scaleOf(points: readonly Point[], axis: 'x' | 'y', label: string): Scale {
  return { label, values: points.map((point) => point[axis]), grid: true, inset: 12 };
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
