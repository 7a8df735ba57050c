import type { Picker } from './splittable.js';

/** Rows to fit on, and other rows to test on. */
export interface Split<Data> {
  /** The rows to fit on. */
  readonly training: Data;
  /** The rows to test on. */
  readonly testing: Data;
}

/** The rows, of `count`, that pass a test. */
export function rowsWhere(count: number, isIn: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (isIn(row)) rows[found++] = row;
  return rows.subarray(0, found);
}

/**
 * Folds whose parts are copied out when they are read. Only those of the latest fold are kept, so
 * that any number of folds hold one copy of the data.
 */
export function createFolds<Data>(
  picker: Picker,
  count: number,
  isIn: Split<(fold: number, row: number) => boolean>,
): Split<Data>[] {
  let latest: { fold: number; training?: unknown; testing?: unknown } = { fold: -1 };
  const partOf = (fold: number, side: keyof Split<Data>): Data => {
    if (latest.fold !== fold) latest = { fold };
    const test = isIn[side];
    latest[side] ??= picker.pick(rowsWhere(picker.rows, (row) => test(fold, row)));
    return latest[side] as Data;
  };
  return Array.from({ length: count }, (_, fold) => ({
    get training() {
      return partOf(fold, 'training');
    },
    get testing() {
      return partOf(fold, 'testing');
    },
  }));
}
