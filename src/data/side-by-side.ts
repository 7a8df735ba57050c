import { allocate, sumOf } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { allocateDense } from './convert.js';
import { rowStart } from './rows.js';
import type { Rows } from './rows.js';

/** One or more matrices with the same rows, each to the right of the one before. */
export function* sideBySide(parts: readonly Rows[], isSparse: boolean, who: string): Steps<Rows> {
  const [{ rows }, columns] = [parts[0], sumOf(parts.map((part) => part.columns))];
  const stored = sumOf(parts.map((part) => part.values.length));
  const values = isSparse
    ? allocate(Float64Array, stored, `${who}: the output`)
    : allocateDense(rows, columns, who).values;
  const [indices, offsets] = [stored, rows + 1].map((length) =>
    allocate(Int32Array, isSparse ? length : 0),
  );
  let count = 0;
  yield* inSteps(rows, parts.length + stored / rows, (from, to) => {
    for (let row = from; row < to; row++) {
      let first = 0;
      for (const part of parts) {
        for (
          let start = rowStart(part, row), end = rowStart(part, row + 1), at = start;
          at < end;
          at++
        ) {
          const column = first + (part.indices ? part.indices[at] : at - start);
          if (!isSparse) values[row * columns + column] = part.values[at];
          else if (part.values[at] !== 0)
            [values[count], indices[count++]] = [part.values[at], column];
        }
        first += part.columns;
      }
      if (isSparse) offsets[row + 1] = count;
    }
  });
  if (!isSparse) return { rows, columns, values };
  return {
    rows,
    columns,
    values: values.subarray(0, count),
    indices: indices.subarray(0, count),
    offsets,
  };
}
