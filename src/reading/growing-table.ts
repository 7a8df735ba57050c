// A table that is read a part at a time, each copied to its place as it comes.
import { allocate, LONGEST_ARRAY } from '../base/arrays.js';
import { listedColumn } from '../data/columns.js';
import type { Column, Columns, ColumnType } from '../data/columns.js';
import { WordList } from '../data/word-list.js';

/** Later rows may be shorter than the first. Room that is never written to costs nothing. */
const SPARE = 1.1;

/** All its parts have the same names and types. */
export class GrowingTable {
  #rows = 0;
  #names: readonly string[] = [];
  #columns: GrowingColumn[] | undefined;

  /** `fraction` is the share of all rows that it then has, as far as is known, or 0. */
  add({ rows, names, columns }: Columns, fraction: number): void {
    const expected = (SPARE * (this.#rows + rows)) / (fraction || 1);
    this.#columns ??= columns.map(({ type }) => new GrowingColumn(type));
    this.#columns.forEach((own, j) => {
      own.add(columns[j], this.#rows, expected);
    });
    [this.#rows, this.#names] = [this.#rows + rows, names];
  }

  toColumns(): Columns {
    const columns = this.#columns?.map((own) => own.toColumn(this.#rows)) ?? [];
    return { rows: this.#rows, names: this.#names, columns };
  }
}

class GrowingColumn {
  readonly #type: ColumnType;
  #room: Float64Array = new Float64Array(0);
  #words: WordList | undefined;

  constructor(type: ColumnType) {
    this.#type = type;
  }

  add(part: Column, row: number, expected: number): void {
    const needed = row + part.values.length;
    if (needed > this.#room.length) {
      const wanted = Math.min(LONGEST_ARRAY, Math.max(Math.ceil(expected), 2 * this.#room.length));
      const room = allocate(Float64Array, Math.max(needed, wanted), 'A column of the table');
      room.set(this.#room.subarray(0, row));
      this.#room = room;
    }
    this.#room.set(part.values, row);
    if (this.#type !== 'text') return;
    this.#words ??= new WordList();
    addTo(this.#room.subarray(row, needed), this.#words.length);
    this.#words.addAll(part.wordList ?? new WordList().add(part.words));
  }

  toColumn(rows: number): Column {
    const values = this.#room.subarray(0, rows);
    return this.#words
      ? listedColumn(values, this.#words)
      : { type: this.#type, values, words: [] };
  }
}

function addTo(places: Float64Array, first: number): void {
  for (let row = 0; row < places.length; row++) places[row] += first;
}
