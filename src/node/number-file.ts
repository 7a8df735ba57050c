// Reads a text file with a row of numbers on each line.
import { stat } from 'node:fs/promises';
import { FitkitError } from '../base/errors.js';
import type { DenseRows } from '../data/rows.js';
import { pass } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import { badLine, detectLayout } from '../formats/detect-layout.js';
import { lineAt } from '../formats/lines.js';
import { isBlank, readRow } from '../formats/number-lines.js';
import type { Layout } from '../formats/number-lines.js';
import { SharedValues } from './shared-values.js';
import { LineTooLong, nameOfInput, readPieces } from './text-file.js';
import { parseTask } from './text-tasks.js';

/** How to read a file. */
export interface ReadOptions {
  /** The decimal mark, where the file leaves a doubt. */
  readonly decimal?: Layout['decimal'];
  readonly threads?: number;
  readonly signal?: AbortSignal;
  /** Told the share of the file that has been read, if its size is known. */
  readonly onProgress?: (fraction: number) => void;
  /** Told of lines that are passed over. */
  readonly onNote?: (message: string) => void;
}

/** A row with its id, and its place in the file. */
export interface NamedRow {
  readonly id: string;
  readonly values: number[];
  readonly line: number;
}

/** How many pieces of the file are in memory, and shared among the threads, at a time. */
const PIECES_PER_PASS = 16;

/** Reads lines of numbers, on every core, into shared memory. */
export async function readNumbers(path: string, options: ReadOptions): Promise<DenseRows> {
  const name = nameOfInput(path);
  const size = path === '-' ? 0 : ((await stat(path).catch(() => undefined))?.size ?? 0);
  const numbers = new SharedValues(`The numbers of ${name}`);
  let bytesRead = 0;

  const { columns } = await readBatches(
    path,
    false,
    options,
    async (pieces, layout, linesBefore) => {
      const blocks = pieces.map((bytes) => ({ start: 0, rows: bytes.length, bytes }));
      const text = { rows: 0, list: () => blocks };
      let line = linesBefore;
      for (const [i, part] of (
        await solveAsync(pass(text, parseTask, layout), options)
      ).entries()) {
        line += part.lines;
        if (part.problem !== undefined) throw badLine(name, line + 1, part.problem);
        bytesRead += pieces[i].length;
        numbers.append(
          part.values,
          (1.2 * (numbers.length + part.values.length) * size) / bytesRead,
        );
      }
      if (size > 0) options.onProgress?.(Math.min(1, bytesRead / size));
      return line;
    },
  );
  if (numbers.length === 0) throw noNumbers(name);
  return { rows: numbers.length / columns, columns, values: numbers.values };
}

/** Reads a small file whose lines are an id and then numbers. */
export async function readNamedRows(path: string, options: ReadOptions): Promise<NamedRow[]> {
  const rows: NamedRow[] = [];
  await readBatches(path, true, options, (pieces, layout, linesBefore) => {
    const bytes = Buffer.concat(pieces);
    let line = linesBefore;
    for (let at = 0; at < bytes.length;) {
      const { text, next } = lineAt(bytes, at);
      [at, line] = [next, line + 1];
      if (isBlank(text)) continue;
      const row = readRow(text, layout);
      if ('problem' in row) throw badLine(nameOfInput(path), line, row.problem);
      rows.push({ ...row, line });
    }
    return line;
  });
  if (rows.length === 0) throw noNumbers(nameOfInput(path));
  return rows;
}

/** Takes pieces that follow `linesBefore` lines, and returns how many have then been read. */
type BatchReader = (
  pieces: Uint8Array[],
  layout: Layout,
  linesBefore: number,
) => number | Promise<number>;

/** Detects the layout, and hands the lines after any header to `read`. */
async function readBatches(
  path: string,
  hasId: boolean,
  options: ReadOptions,
  read: BatchReader,
): Promise<Layout> {
  const name = nameOfInput(path);
  let layout: Layout | undefined;
  let pieces: Uint8Array[] = [];
  let lines = 0;
  const flush = async (): Promise<void> => {
    if (layout && pieces.length > 0) lines = await read(pieces, layout, lines);
    pieces = [];
  };

  try {
    for await (const piece of readPieces(path, options.signal)) {
      const found = layout
        ? undefined
        : detectLayout(piece, lines, { name, hasId, decimal: options.decimal });
      if (found) ({ layout, linesBefore: lines } = found);
      if (found?.headerLine)
        options.onNote?.(`${name}: taking line ${found.headerLine} as the header.`);
      if (layout) pieces.push(piece.subarray(found?.firstByte));
      else lines += countLines(piece);
      if (pieces.length === PIECES_PER_PASS) await flush();
    }
  } catch (error) {
    if (!(error instanceof LineTooLong)) throw error;
    await flush();
    throw new FitkitError('limit', `${name}, line ${lines + 1}: ${error.message}`);
  }
  await flush();
  if (layout) return layout;
  throw noNumbers(name);
}

function noNumbers(name: string): FitkitError {
  return new FitkitError('bad-file', `${name} has no numbers. Put one row of them on each line.`);
}

function countLines(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at = lineAt(bytes, at).next) count++;
  return count;
}
