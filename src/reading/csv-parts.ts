// Parses the pieces of a CSV file, and gives them to a sink as the parts of a table.
import { sumOf } from '../base/arrays.js';
import { listedColumn } from '../data/columns.js';
import type { Columns } from '../data/columns.js';
import { WordList } from '../data/word-list.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import type { CsvFault, CsvPlan } from '../formats/csv-cells.js';
import { csvTask } from './csv-tasks.js';
import type { ParsedPiece, Tray } from './csv-tasks.js';
import { blocksOf, PIECE } from './pieces.js';
import type { Pieces, Sink } from './pieces.js';

export type PartSink = Pick<Sink<Columns>, 'add' | 'copies'>;

type Parsed = ParsedPiece | CsvFault;

const NO_ROWS: ParsedPiece = { rows: 0, lines: 0, words: [], packed: [] };

/** A tray has this much more room than the fullest piece has needed. */
const SPARE = 1.1;

export class PartMaker {
  readonly #plan: CsvPlan;
  readonly #names: readonly string[];
  readonly #sink: PartSink;
  #trays: RowState<Tray> | undefined;
  #trayCount = 0;
  /** At first, as many bytes as a piece has. */
  #trayLength = PIECE / 8;

  constructor(plan: CsvPlan, names: readonly string[], sink: PartSink) {
    [this.#plan, this.#names, this.#sink] = [plan, names, sink];
  }

  *giveEmpty(): Solver<void> {
    yield* this.#sink.add(this.#toPart(NO_ROWS, new Float64Array(0)), 1) ?? [];
  }

  /** Gives the pieces before the first fault. A sink that copies takes them while others are parsed. */
  *give(batch: readonly Uint8Array[], pieces: Pieces): Solver<Parsed[]> {
    const isEarly = this.#sink.copies === true && batch.length > 1;
    const trays = isEarly ? this.#traysFor(batch.length) : undefined;
    let [given, bytesLeft] = [0, sumOf(batch.map(({ length }) => length))];
    const giveNext = (parsed: ParsedPiece): Solver<void> | undefined => {
      const values = parsed.values ?? trays?.of({ start: given, rows: 1 }).tray;
      bytesLeft -= batch[given++].length;
      const part = this.#toPart(parsed, values as Float64Array);
      return this.#sink.add(part, pieces.fractionBefore(bytesLeft));
    };
    // Results are combined on this thread and in order, each as soon as it is there.
    function combine(earlier: Parsed[], later: Parsed[]): Parsed[] {
      const soFar = csvTask.combine(earlier, later);
      for (let next; isEarly && isPiece((next = soFar.at(given)));) giveNext(next);
      return soFar;
    }
    const results = yield* pass(blocksOf(batch), { ...csvTask, combine }, this.#plan, trays);
    for (let next; isPiece((next = results.at(given)));) yield* giveNext(next) ?? [];
    this.#fitTrays(results.filter(isPiece));
    return results;
  }

  #traysFor(count: number): RowState<Tray> {
    if (this.#trays && count <= this.#trayCount) return this.#trays;
    this.#trayCount = count;
    return (this.#trays = new RowState<Tray>(count, { tray: [Float64Array, this.#trayLength] }));
  }

  #fitTrays(parsed: readonly ParsedPiece[]): void {
    const most = Math.max(...parsed.map(({ rows }) => rows * this.#names.length));
    if (most > this.#trayLength)
      [this.#trays, this.#trayLength] = [undefined, Math.ceil(SPARE * most)];
  }

  #toPart({ rows, words, packed }: ParsedPiece, values: Float64Array): Columns {
    const columns = this.#plan.wanted.map((j, i) => {
      const [own, more] = [values.subarray(i * rows, (i + 1) * rows), packed.at(i)];
      if (more) return listedColumn(own, new WordList().add(words[i]).add(more));
      return { type: this.#plan.columns[j].type, values: own, words: words.at(i) ?? [] };
    });
    return { rows, names: this.#names, columns };
  }
}

function isPiece(parsed: Parsed | undefined): parsed is ParsedPiece {
  return parsed !== undefined && !('problem' in parsed);
}
