// Reads CSV files as one table, a part at a time. Types come from the first rows; if a later cell shows
// that those were too few, all rows are surveyed and the reading starts again.
import { FitkitError } from '../base/errors.js';
import type { Columns } from '../data/columns.js';
import type { Solver } from '../engine/pass.js';
import { badLine } from '../formats/lines.js';
import { withCsvFile } from './csv-file.js';
import { CsvReader } from './csv-reader.js';
import type { CsvRequest, Knowledge } from './csv-reader.js';
import type { Sink, TextFile } from './pieces.js';

/** Gives the sink at least one part, though that may have no rows. */
export function* scanCsv(
  files: readonly TextFile[],
  request: CsvRequest,
  sink: Sink<Columns>,
): Solver<void> {
  const sampled: Knowledge = { evidence: new Map(), isSurveyed: false };
  if (yield* readAll(files, request, sampled, sink)) return;
  sink.restart();
  const surveyed: Knowledge = { ...sampled, evidence: new Map(), isSurveyed: true };
  const reader = new CsvReader(request, surveyed);
  for (const file of files) yield* withCsvFile(file, request.format, (open) => reader.survey(open));
  yield* readAll(files, request, surveyed, sink);
}

/** Returns false if it has stopped for want of evidence. */
function* readAll(
  files: readonly TextFile[],
  request: CsvRequest,
  known: Knowledge,
  sink: Sink<Columns>,
): Solver<boolean> {
  const reader = new CsvReader(request, known);
  for (const [index, file] of files.entries()) {
    const isRead = yield* withCsvFile(file, request.format, function* (open) {
      const ending = yield* reader.read(open, {
        add: (part, fraction) => sink.add(part, (index + fraction) / files.length),
        copies: sink.copies,
      });
      if (ending?.totals) throw badLine(file.name, ending.totals);
      return ending !== undefined;
    });
    if (isRead === false) return false;
  }
  if (known.wanted) return true;
  throw nothingToRead(files[0].name);
}

export function nothingToRead(name: string): FitkitError {
  const problem = `${name}: there is nothing to read. Put a row of cells on each line.`;
  return new FitkitError('bad-file', problem);
}
