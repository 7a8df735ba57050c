import { FitkitError, invalidInput } from '../base/errors.js';
import { cellOf, filledType } from '../data/columns.js';
import type { Column, ColumnType } from '../data/columns.js';
import type { Label } from '../data/labels.js';
import type { Room } from '../engine/blocks.js';
import { shiftRows } from './feed.js';
import { Tape } from './shelf.js';
import type { Shelf, Shelved } from './shelf.js';

/** More different words than this are no classes. */
const MOST_WORDS = 2 ** 16;

/** What is known of some targets. */
export interface TargetsSummary {
  readonly length: number;
  readonly type: ColumnType | undefined;
  readonly words: readonly string[];
  /** What is wrong with them, which matters only if a step asks for them. */
  readonly fault: string | undefined;
}

/** What the stored numbers stand for, unless that is themselves. Throws if a row has no label. */
export function labelsOf(
  { type, words, fault }: TargetsSummary,
  who: string,
): readonly Label[] | undefined {
  if (fault !== undefined) throw invalidInput(who, fault);
  if (type === 'boolean') return [false, true];
  return type === 'text' ? words : undefined;
}

/** That of some targets and those after them. */
export function joinTargets(a: TargetsSummary, b: TargetsSummary, who: string): TargetsSummary {
  const words = b.words.length > 0 ? [...new Set([...a.words, ...b.words])] : a.words;
  if (words.length > MOST_WORDS) throw tooManyWords(who);
  const type = a.type ?? b.type;
  const fault =
    a.fault ?? findClash(type, b.type, a.length) ?? (b.fault && shiftRows(b.fault, a.length, 'y'));
  return { length: a.length + b.length, type, words, fault };
}

function findClash(
  known: ColumnType | undefined,
  type: ColumnType | undefined,
  row: number,
): string | undefined {
  if (type === undefined || (type === known && type !== 'date')) return undefined;
  return `y[${row}] is of the type ${type}. Give all rows numbers, booleans or text.`;
}

function tooManyWords(who: string): FitkitError {
  const problem = `the label has more than ${MOST_WORDS} different words. Choose a column of classes or numbers.`;
  return new FitkitError('limit', `${who}: ${problem}`);
}

/** The label column of a source, with one list of words for all its parts. */
export class StoredTargets {
  readonly tape: Tape;
  readonly #who: string;
  readonly #places = new Map<string, number>();
  readonly #words: string[];
  #type: ColumnType | undefined;
  #fault: string | undefined;

  constructor(shelf: Shelf, who: string, stretches?: readonly Shelved[], summary?: TargetsSummary) {
    [this.tape, this.#who] = [new Tape(shelf, stretches), who];
    [this.#type, this.#words] = [summary?.type, [...(summary?.words ?? [])]];
  }

  get summary(): TargetsSummary {
    return { length: this.length, type: this.#type, words: this.#words, fault: this.#fault };
  }

  get length(): number {
    return this.tape.length;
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
    this.#fault ??= findClash(this.#type, type, this.length);
    this.tape.append(type === 'text' ? this.#recode(column) : column.values);
  }

  read(start: number, rows: number, room: Room): Float64Array {
    return this.tape.read(room(Float64Array, rows), start);
  }

  /** Some rows, as they were appended. */
  column(start: number, rows: number): Column {
    const values = this.tape.read(new Float64Array(rows), start);
    return { type: this.#type ?? 'number', values, words: this.#words };
  }

  #recode(column: Column): Float64Array {
    return column.values.map((value) => {
      const word = cellOf(column, value) as string | null;
      if (word === null) return NaN;
      if (!this.#places.has(word)) this.#places.set(word, this.#words.push(word) - 1);
      if (this.#words.length <= MOST_WORDS) return this.#places.get(word) as number;
      throw tooManyWords(this.#who);
    });
  }
}
