// A plot shows a sample of large data, since each point is an element.
import { dot } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import { createRandom } from '../base/random.js';
import { finish } from '../base/steps.js';
import { checkFinite, checkNotEmpty, readNamedRows } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import { pickerOf } from '../selection/splittable.js';
import { colorOf, showLabel, showNumber } from './figure.js';

/** Some rows of the user's `x`. */
export interface Sample {
  readonly places: Int32Array;
  /** How many rows there are in all. */
  readonly total: number;
  /** In the user's form, for a model. */
  readonly given: unknown;
  readonly x: Rows;
  /** Of the columns, fit to show. */
  readonly names: readonly string[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The place of its colour. */
  readonly group: number;
}

/** A row at random from each of `most` equal stretches, so that sorted data shows all its parts. */
export function drawPlaces(rows: number, most = 3000): Int32Array {
  const [count, random] = [Math.min(rows, most), createRandom(0, 'plot')];
  const startOf = (stretch: number): number => Math.floor((stretch * rows) / count);
  return new Int32Array(count).map(
    (_, i) => startOf(i) + Math.floor(random() * (startOf(i + 1) - startOf(i))),
  );
}

export function sampleRows(all: unknown, most: number | undefined, who: string): Sample {
  // All rows are checked, so that an error gives the place in the user's data.
  const whole = finish(readNamedRows(all, who));
  checkNotEmpty(whole.x, who);
  finish(checkFinite(whole.x, who));
  const places = drawPlaces(whole.x.rows, most);
  const given = pickerOf(all, who).pick(places);
  const { x } = finish(readNamedRows(given, who));
  const names = whole.schema?.names ?? Array.from({ length: x.columns }, (_, j) => `x${j}`);
  return { places, total: whole.x.rows, given, x, names: names.map((name) => showLabel(name)) };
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
