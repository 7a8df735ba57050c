import { invalidInput } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { show } from '../base/show.js';
import { isDataset } from '../data/dataset.js';
import type { Dataset } from '../data/dataset.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { checkOnePerRow } from '../data/row-values.js';
import type { Rows } from '../data/rows.js';
import { solveAsync } from '../engine/solve.js';
import { printLibSVM } from '../formats/libsvm-lines.js';
import { LIBSVM_OPTIONS, readLibSVMDataset } from '../reading/libsvm.js';
import type { LibSVMDataset, LibSVMOptions } from '../reading/libsvm.js';
import { writeAtomically } from './atomic-file.js';
import type { Write } from './atomic-file.js';
import { readPath } from './file-errors.js';
import { inputFile } from './input-file.js';

const VALUES_PER_WRITE = 2 ** 15;

/** Reads a LibSVM file, as `parseLibSVM` reads text, on every core. It may be compressed with gzip. */
export async function readLibSVM(
  path: string | URL,
  options?: LibSVMOptions,
): Promise<LibSVMDataset> {
  const who = 'readLibSVM';
  return solveAsync(
    readLibSVMDataset(inputFile(readPath(path, who)), checkOptions(LIBSVM_OPTIONS, options, who)),
  );
}

/**
 * Writes the labels and the values that are not 0, with indices from 1. The file is complete, or else
 * as it was before. It does not record the width, so pass `columns` when the last may be all zeros.
 */
export async function writeLibSVM(
  path: string | URL,
  dataset: Dataset<MatrixInput, ArrayLike<number>>,
): Promise<void> {
  const who = 'writeLibSVM';
  const file = readPath(path, who);
  if (!isDataset(dataset))
    throw invalidInput(who, `expected { x, y } after the path, but got ${show(dataset)}.`);
  const x = await solveAsync(readFiniteRows(dataset.x, who));
  checkOnePerRow(dataset.y, x.rows, who, 'y');
  const y = Float64Array.from(dataset.y, (label, row) => {
    if (Number.isFinite(label)) return label;
    throw invalidInput(
      who,
      `y[${row}] is ${show(label)}, but a label must be a finite number. Number the classes.`,
    );
  });
  await writeAtomically(file, (write) => writeLibSVMRows(x, y, write));
}

export async function writeLibSVMRows(x: Rows, y: Float64Array, write: Write): Promise<void> {
  const stride = Math.ceil(VALUES_PER_WRITE / (1 + x.values.length / x.rows));
  for (let from = 0; from < x.rows; from += stride) {
    await write(printLibSVM(x, y, from, Math.min(x.rows, from + stride)));
  }
}
