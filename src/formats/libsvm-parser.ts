// Lines of `label index:value index:value …`, read a piece of a file at a time.
import { allocate, LONGEST_ARRAY } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { show } from '../base/show.js';
import type { SparseRows } from '../data/rows.js';
import { badLine } from './detect-layout.js';
import { LINE_FEED, lineAt, LONGEST_LINE, RETURN, TOO_LONG } from './lines.js';
import { isBlank, readNumber } from './number-lines.js';

const [SPACE, PLUS, MINUS, POINT, ZERO, COLON] = [32, 43, 45, 46, 48, 58];

/** Up to 15 digits over one of these is a quotient of exact numbers, and so is rounded rightly. */
const POWERS = /* @__PURE__ */ Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

export class LibSVMParser {
  readonly labels: number[] = [];
  /** How many lines have been read. */
  lines = 0;
  /** How many entries have been left out for lying beyond `columns`. */
  dropped = 0;
  readonly #name: string;
  readonly #firstIndex: number;
  readonly #columns: number | undefined;
  readonly #offsets = [0];
  #values = new Float64Array(0);
  #indices = new Int32Array(0);
  #count = 0;
  #widest = 0;
  /** Where the last number has ended. */
  #at = 0;

  constructor(name: string, { columns, zeroBased }: { columns?: number; zeroBased?: boolean }) {
    [this.#name, this.#columns, this.#firstIndex] = [name, columns, zeroBased ? 0 : 1];
  }

  /** Reads whole lines. Plain ones are read as bytes, and any other as text. */
  read(bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length;) {
      // An entry takes four bytes at the least.
      this.#reserve(Math.min(bytes.length - start, LONGEST_LINE) / 4 + 1);
      this.lines++;
      const next = this.#readPlain(bytes, start);
      start = next > 0 ? next : this.#readText(bytes, start);
    }
  }

  /** The rows so far. */
  get rows(): SparseRows {
    return {
      rows: this.labels.length,
      columns: this.#columns ?? this.#widest,
      values: this.#values.slice(0, this.#count),
      indices: this.#indices.slice(0, this.#count),
      offsets: Int32Array.from(this.#offsets),
    };
  }

  /** Returns where the next line starts, or 0 if this one has anything unusual. */
  #readPlain(bytes: Uint8Array, start: number): number {
    const [values, indices, limit] = [this.#values, this.#indices, this.#columns ?? LONGEST_ARRAY];
    const label = this.#readDecimal(bytes, start);
    let [at, count, last] = [this.#at, this.#count, -1];
    while (bytes[at] === SPACE && at - start < LONGEST_LINE) {
      if (!isDigit(bytes[++at])) continue;
      let index = 0;
      for (; isDigit(bytes[at]); at++) index = 10 * index + bytes[at] - ZERO;
      const column = index - this.#firstIndex;
      if (bytes[at] !== COLON || column <= last || column >= limit) return 0;
      const value = this.#readDecimal(bytes, at + 1);
      if (Number.isNaN(value)) return 0;
      values[count] = value;
      indices[count] = last = column;
      if (value !== 0) count++;
      at = this.#at;
    }
    if (Number.isNaN(label) || (bytes[at] !== LINE_FEED && bytes[at] !== RETURN)) return 0;
    this.#count = count;
    this.#endRow(label, last);
    return at + (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1);
  }

  /** A number of up to 15 digits without an exponent, or NaN. */
  #readDecimal(bytes: Uint8Array, at: number): number {
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
    let [whole, digits, point] = [0, 0, -1];
    for (; isDigit(bytes[at]) || (bytes[at] === POINT && point < 0); at++) {
      if (bytes[at] === POINT) point = digits;
      else [whole, digits] = [10 * whole + bytes[at] - ZERO, digits + 1];
    }
    this.#at = at;
    return digits > 0 && digits < POWERS.length
      ? (sign * whole) / POWERS[point < 0 ? 0 : digits - point]
      : NaN;
  }

  #readText(bytes: Uint8Array, start: number): number {
    const { text, next } = lineAt(bytes.subarray(0, start + LONGEST_LINE + 3), start);
    if (next - start > LONGEST_LINE + 2) throw this.tooLarge(TOO_LONG);
    if (isBlank(text)) return next;
    // A # at the very start is a spreadsheet's error, since comments have been passed over.
    const bare = text.trim();
    const [first, ...fields] = (bare[0] + bare.slice(1).split('#')[0]).trim().split(/\s+/);
    const label = this.#readLabel(first);
    const entries = new Map<number, number>();
    for (const field of fields.filter((one) => !/^qid:\d+$/.test(one))) {
      const [column, value] = this.#readEntry(field);
      entries.set(column, (entries.get(column) ?? 0) + value);
    }
    const sorted = [...entries].sort(([a], [b]) => a - b);
    for (const [column, value] of sorted.filter(([, one]) => one !== 0)) {
      if (column >= (this.#columns ?? Infinity)) this.dropped++;
      else [this.#values[this.#count], this.#indices[this.#count++]] = [value, column];
    }
    this.#endRow(label, sorted.at(-1)?.[0] ?? -1);
    return next;
  }

  #readLabel(field: string): number {
    const label = readNumber(field, '.');
    if (Number.isFinite(label)) return label;
    let problem = `the label ${show(field)} is not a finite number. Number the classes, or remove the line.`;
    if (/^[^:]*\d,/.test(field)) {
      problem = `${show(field)} is a list of labels, or has a decimal comma. Give each row one number, such as 1.5.`;
    } else if (/^\d+:/.test(field)) {
      problem = `it starts with ${show(field)}, and has no label. Put one first; 0 will do for rows to predict.`;
    }
    throw badLine(this.#name, this.lines, problem);
  }

  #readEntry(field: string): [column: number, value: number] {
    const [, index = '', text = ''] = /^(\d+):(.*)$/.exec(field) ?? [];
    const [column, value] = [Number(index) - this.#firstIndex, readNumber(text, '.')];
    if (!Number.isFinite(value)) {
      const problem = `${show(field)} is not an index and a finite number, such as 7:-0.5. Correct or remove it.`;
      throw badLine(this.#name, this.lines, problem);
    }
    if (column < 0) {
      throw badLine(
        this.#name,
        this.lines,
        'it has index 0, but indices start at 1. Pass { zeroBased: true }.',
      );
    }
    if (column < LONGEST_ARRAY) return [column, value];
    throw this.tooLarge(
      `the index in ${show(field)} is past the limit of ${LONGEST_ARRAY}. Renumber the columns.`,
    );
  }

  /** A `limit` error for the current line. */
  tooLarge(problem: string): FitkitError {
    return new FitkitError('limit', `${this.#name}, line ${this.lines}: ${problem}`);
  }

  #endRow(label: number, lastColumn: number): void {
    this.labels.push(label);
    this.#offsets.push(this.#count);
    this.#widest = Math.max(this.#widest, lastColumn + 1);
  }

  #reserve(more: number): void {
    if (this.#count + more <= this.#values.length) return;
    const grow = <Values extends NumberArray>(type: ArrayType<Values>, old: Values): Values => {
      const room = allocate(
        type,
        Math.ceil(2 * (this.#count + more)),
        `The entries of ${this.#name}`,
      );
      room.set(old.subarray(0, this.#count));
      return room;
    };
    [this.#values, this.#indices] = [
      grow(Float64Array, this.#values),
      grow(Int32Array, this.#indices),
    ];
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
