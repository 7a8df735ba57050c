// Works out the terms of a polynomial for each row, with one multiplication for a term.
import { allocate } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { allocateDense } from '../data/convert.js';
import { findNonFinite } from '../data/rows.js';
import type { DenseRows, Rows, SparseRows } from '../data/rows.js';
import { checkExpansion } from './expansion-limit.js';
import { Monomials } from './monomials.js';
import type { Run } from './monomials.js';

/** What to do about too many terms. */
export const FEWER_TERMS = 'Lower degree, set interactionOnly, or pass fewer columns';

/** Terms, with their runs listed once for all rows. */
interface Plan {
  readonly terms: Monomials;
  readonly runs: readonly Run[];
}

/** The terms of each row. Those of a sparse row are the terms of its stored values. */
export function* expandRows(x: Rows, terms: Monomials, who: string): Steps<Rows> {
  const check = (values: number): void => {
    const what = `${who}: ${terms.count} terms for each of ${x.rows} rows`;
    checkExpansion(values, what, `${FEWER_TERMS} or rows.`);
  };
  const output = x.indices
    ? yield* expandSparse(x, terms, check)
    : yield* expandDense(x, terms, check, who);
  yield* inSteps(output.rows, output.values.length / output.rows, (from, to) => {
    const cell = findNonFinite(output, from, to);
    if (!cell) return;
    const problem = `a power or product of x[${cell.row}] is too large to be a number`;
    throw invalidInput(who, `${problem}. Put a StandardScaler first, or lower degree.`);
  });
  return output;
}

function* expandDense(
  x: DenseRows,
  terms: Monomials,
  check: (values: number) => void,
  who: string,
): Steps<DenseRows> {
  check(x.rows * terms.count);
  const plan = { terms, runs: terms.listRuns() };
  const output = allocateDense(x.rows, terms.count, who);
  yield* inSteps(x.rows, terms.count, (from, to) => {
    for (let row = from; row < to; row++) {
      writeValues(plan, x.values, row * x.columns, output.values, row * terms.count);
    }
  });
  return output;
}

function* expandSparse(
  x: SparseRows,
  terms: Monomials,
  check: (values: number) => void,
): Steps<SparseRows> {
  const storedIn = (row: number): number => x.offsets[row + 1] - x.offsets[row];
  const termsOf = remembered((stored) => new Monomials(stored, terms.options));
  const planOf = remembered((stored) => ({
    terms: termsOf(stored),
    runs: termsOf(stored).listRuns(),
  }));
  const offsets = allocate(Int32Array, x.rows + 1);
  let total = 0;
  for (let row = 0; row < x.rows; row++) offsets[row + 1] = total += termsOf(storedIn(row)).count;
  check(total);

  const [values, indices] = [allocate(Float64Array, total), allocate(Int32Array, total)];
  yield* inSteps(x.rows, (4 * total) / x.rows, (from, to) => {
    for (let row = from; row < to; row++) {
      const plan = planOf(storedIn(row));
      const columns = x.indices.subarray(x.offsets[row], x.offsets[row + 1]);
      writeValues(plan, x.values, x.offsets[row], values, offsets[row]);
      writeIndices(plan, terms, columns, indices, offsets[row]);
    }
  });
  return { rows: x.rows, columns: terms.count, values, indices, offsets };
}

function remembered<Value>(make: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}

function writeValues(
  { terms: { options, starts, variables }, runs }: Plan,
  row: Float64Array,
  rowAt: number,
  output: Float64Array,
  at: number,
): void {
  if (options.includeBias) output[at + starts[0]] = 1;
  if (options.degree === 0) return;
  for (let j = 0, linear = at + starts[1]; j < variables; j++) output[linear + j] = row[rowAt + j];
  for (const { variable, from, to, count } of runs) {
    const factor = row[rowAt + variable];
    for (let i = at; i < at + count; i++) output[to + i] = factor * output[from + i];
  }
}

/** A run of the stored values lies within a run of all columns, which moves all its terms alike. */
function writeIndices(
  { terms: { options, starts }, runs }: Plan,
  all: Monomials,
  columns: Int32Array,
  output: Int32Array,
  at: number,
): void {
  if (options.includeBias) output[at + starts[0]] = all.starts[0];
  if (options.degree === 0) return;
  for (let j = 0; j < columns.length; j++) output[at + starts[1] + j] = all.starts[1] + columns[j];
  for (const { variable, degree, from, to, count } of runs) {
    const wide = all.runOf(columns[variable], degree);
    for (let i = at; i < at + count; i++) output[to + i] = output[from + i] - wide.from + wide.to;
  }
}
