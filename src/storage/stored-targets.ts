import { FitkitError, invalidInput } from '../base/errors.js';
import { cellOf, filledType } from '../data/columns.js';
import type { Column, ColumnType } from '../data/columns.js';
import type { Label } from '../data/labels.js';
import type { Room } from '../engine/blocks.js';
import { Tape } from './shelf.js';
import type { Shelf } from './shelf.js';

/** More different words than this are no classes. */
const MOST_WORDS = 2 ** 16;

/** The label column of a source, with one list of words for all its parts. */
export class StoredTargets {
  readonly #tape: Tape;
  readonly #who: string;
  readonly #places = new Map<string, number>();
  readonly #words: string[] = [];
  #type: ColumnType | undefined;
  /** What is wrong with them, which matters only if a step asks for them. */
  #fault: string | undefined;

  constructor(shelf: Shelf, who: string) {
    [this.#tape, this.#who] = [new Tape(shelf), who];
  }

  get length(): number {
    return this.#tape.length;
  }

  append(column: Column): void {
    const [type, bad] = [
      filledType(column),
      column.values.findIndex((value) => !Number.isFinite(value)),
    ];
    this.#type ??= type;
    if (bad >= 0) {
      const value = Number.isNaN(column.values[bad]) ? 'a gap' : column.values[bad];
      this.#fault ??= `y[${this.length + bad}] is ${value}, but every row needs a label. Leave such rows out.`;
    }
    if (type === 'date' || (type ?? this.#type) !== this.#type) {
      this.#fault ??= `y[${this.length}] is of the type ${type as string}. Give all rows numbers, booleans or text.`;
    }
    this.#tape.append(type === 'text' ? this.#recode(column) : column.values);
  }

  /** What the stored numbers stand for, unless that is themselves. Throws if a row has no label. */
  labels(who: string): readonly Label[] | undefined {
    if (this.#fault !== undefined) throw invalidInput(who, this.#fault);
    if (this.#type === 'boolean') return [false, true];
    return this.#type === 'text' ? this.#words : undefined;
  }

  read(start: number, rows: number, room: Room): Float64Array {
    return this.#tape.read(room(Float64Array, rows), start);
  }

  /** Some rows, as they were appended. */
  column(start: number, rows: number): Column {
    const values = this.#tape.read(new Float64Array(rows), start);
    return { type: this.#type ?? 'number', values, words: this.#words };
  }

  #recode(column: Column): Float64Array {
    return column.values.map((value) => {
      const word = cellOf(column, value) as string | null;
      if (word === null) return NaN;
      if (!this.#places.has(word)) this.#places.set(word, this.#words.push(word) - 1);
      if (this.#words.length <= MOST_WORDS) return this.#places.get(word) as number;
      const problem = `the label has more than ${MOST_WORDS} different words. Choose a column of classes or numbers.`;
      throw new FitkitError('limit', `${this.#who}: ${problem}`);
    });
  }
}
