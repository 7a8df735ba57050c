import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { isDataset } from '../data/dataset.js';
import type { Dataset } from '../data/dataset.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { checkOnePerRow } from '../data/row-values.js';
import { solveAsync } from '../engine/solve.js';
import { LibSVMParser } from '../formats/libsvm-parser.js';
import { checkLibSVMOptions, finishParse, printLibSVM } from '../formats/libsvm.js';
import type { LibSVMDataset, LibSVMOptions } from '../formats/libsvm.js';
import { writeAtomically } from './atomic-file.js';
import { readPath } from './file-errors.js';
import { LineTooLong, nameOfInput, readPieces } from './text-file.js';

const VALUES_PER_WRITE = 2 ** 15;

/** Reads a LibSVM file, as `parseLibSVM` reads text. A bad line is an error that gives its number. */
export async function readLibSVM(
  path: string | URL,
  options?: LibSVMOptions,
): Promise<LibSVMDataset> {
  const [file, checked] = [readPath(path, 'readLibSVM'), checkLibSVMOptions(options, 'readLibSVM')];
  const parser = new LibSVMParser(nameOfInput(file), checked);
  try {
    for await (const piece of readPieces(file)) parser.read(piece);
  } catch (error) {
    if (!(error instanceof LineTooLong)) throw error;
    parser.lines++;
    throw parser.tooLarge(error.message);
  }
  return finishParse(parser, checked, nameOfInput(file));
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
  const stride = Math.ceil(VALUES_PER_WRITE / (1 + x.values.length / x.rows));
  await writeAtomically(file, async (write) => {
    for (let from = 0; from < x.rows; from += stride)
      await write(printLibSVM(x, y, from, Math.min(x.rows, from + stride)));
  });
}
