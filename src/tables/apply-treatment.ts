// From a column to the numbers that its treatment makes of it.
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { inSteps, now } from '../base/steps.js';
import { cellOf, printCell, showPlace, sliceColumn } from '../data/columns.js';
import type { Column } from '../data/columns.js';
import { allocateDense } from '../data/convert.js';
import { readRows } from '../data/input.js';
import { joinRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, hasMethod } from '../estimator/pipeline-steps.js';
import { readBooleanCell } from '../formats/word-cell.js';
import { fromRow } from '../storage/feed.js';
import { DAY, readPlainDate, YEAR } from './dates.js';
import type { Treated, Treatment } from './treatments.js';

/** A transformer cannot pause, so it gets this many rows at a time. */
const STEP_ROWS = 2 ** 13;

/** A date's place in each of these is a sine and a cosine, so that the end lies next to the start. */
const CYCLES = Object.entries({ year: YEAR, week: 7 * DAY, day: DAY });

const cyclesOf = ({ treatment, hasTimes }: Treated): typeof CYCLES =>
  treatment === 'date' ? CYCLES.slice(0, hasTimes ? 3 : 2) : [];

/** The names of the columns that come of one. `width` is needed for a transformer that has no names. */
export function namesOf(treated: Treated, width: number): string[] {
  const { name, step, treatment, marksGaps } = treated;
  if (!step) {
    const cycles = cyclesOf(treated).flatMap(([cycle]) => [
      `${name}_${cycle}_sin`,
      `${name}_${cycle}_cos`,
    ]);
    return [
      treatment === 'date' ? `${name}_years` : name,
      ...cycles,
      ...(marksGaps ? [`${name}_(missing)`] : []),
    ];
  }
  const own = hasMethod(step, 'featureNames')
    ? (call(step, 'featureNames') as string[])
    : Array.from({ length: width }, (_, j) => String(j));
  const isPrefixed = own.every((word) => word.includes(name)) && treatment !== 'text';
  return isPrefixed ? own : own.map((word) => `${name}_${word}`);
}

export function* applyTreatment(treated: Treated, column: Column, who: string): Solver<Rows> {
  if (treated.step) return yield* applyStep(treated.step, treated.name, column, who);
  const { treatment, mean, deviation, marksGaps } = treated;
  const read = readerOf(treated, column, who);
  const periods = cyclesOf(treated).map(([, period]) => period);
  const made = allocateDense(column.values.length, 1 + 2 * periods.length + Number(marksGaps), who);
  yield* inSteps(made.rows, 4 * made.columns, (from, to) => {
    for (let row = from; row < to; row++) {
      const value = read(row);
      const isGap = Number.isNaN(value) && treatment !== 'keep';
      let at = row * made.columns;
      // Halves, since the difference of two finite numbers may overflow.
      if (deviation) made.values[at++] = isGap ? 0 : 2 * ((value / 2 - mean / 2) / deviation);
      else if (treatment === 'date') made.values[at++] = isGap ? 0 : (value - mean) / YEAR;
      else made.values[at++] = isGap ? mean : value;
      for (const period of periods) {
        const angle = (2 * Math.PI * (value % period)) / period;
        made.values[at++] = isGap ? 0 : snap(Math.sin(angle));
        made.values[at++] = isGap ? 0 : snap(Math.cos(angle));
      }
      if (marksGaps) made.values[at] = Number(isGap);
    }
  });
  return made;
}

/** sin π is not quite 0, and a scaler would blow that up if all times are noon or midnight. */
const snap = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);

const EXAMPLES: Partial<Record<Treatment, string>> = {
  date: 'a Date, or text such as 2024-12-31',
  boolean: 'true or false',
};

/** JSON has no dates, and a user's "yes" is the table's true. But "2" is never a number. */
function readerOf(
  { name, treatment }: Treated,
  column: Column,
  who: string,
): (row: number) => number {
  const { type, values, words } = column;
  const expected = treatment === 'keep' ? 'number' : treatment;
  const isAlike = type === expected || (type === 'boolean' && expected === 'number');
  const convert = (value: number): number => {
    if (expected === 'date') return type === 'text' ? readPlainDate(words[value]) : NaN;
    if (expected !== 'boolean') return NaN;
    if (type === 'text') return readBooleanCell(words[value]);
    return value === 0 || value === 1 ? value : NaN;
  };
  return (row) => {
    if (Number.isNaN(values[row]) || (type === 'text' && words[values[row]] === '')) return NaN;
    const value = isAlike ? values[row] : convert(values[row]);
    if (Number.isFinite(value)) return value;
    const cell = cellOf(column, values[row]);
    const given = `${showPlace('x', row, name)} is ${show(cell instanceof Date ? printCell(cell) : cell)}`;
    const example = EXAMPLES[expected] ?? 'a finite number';
    throw invalidInput(
      who,
      `${given}, but the column is treated as a ${expected}. Pass ${example}, or null for a gap.`,
    );
  };
}

function* applyStep(step: AnyEstimator, name: string, column: Column, who: string): Solver<Rows> {
  function* transform(from: number): Solver<Rows> {
    const part = sliceColumn(column, from, from + STEP_ROWS);
    const table = toTable({ rows: part.values.length, names: [name], columns: [part] });
    return yield* readRows(yield* now(call(step, 'transform', table)), who, 'the output', {
      allowsGaps: true,
    });
  }
  const parts: Rows[] = [];
  for (let from = 0; from < column.values.length; from += STEP_ROWS)
    parts.push(yield* fromRow(from, transform(from)));
  return parts.length === 1 ? parts[0] : joinRows(parts);
}
