import { FitkitError } from './errors.js';
import { showBytes } from './show.js';

/** Any typed array whose elements are numbers. */
export type NumberArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray;

/** The constructor of a typed array. */
export interface ArrayType<Values extends NumberArray = NumberArray> {
  new (length: number): Values;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

/** The most elements that one array may have, so that an index always fits an `Int32Array`. */
export const LONGEST_ARRAY = 2 ** 31 - 1;

/** Whether a value is a plain or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}

/** Whether a value is a typed array. Its elements may still be big integers. */
export function isTypedArray(value: unknown): value is NumberArray {
  return ArrayBuffer.isView(value) && 'length' in value;
}

/** Unlike `instanceof`, this holds for an array from another realm, such as a test sandbox. */
export function isFloat64Array(value: unknown): value is Float64Array {
  return isTypedArray(value) && value[Symbol.toStringTag] === 'Float64Array';
}

/** Whether a value is an object with named members, as opposed to a list. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** The `limit` error for memory that cannot be had. `what` names its purpose. */
export function tooLarge(what: string, bytes: number, cause?: unknown): FitkitError {
  return new FitkitError(
    'limit',
    `${what} would take ${showBytes(bytes)}, which is more than can be allocated in one piece. ` +
      'Work on fewer rows or columns at a time, and keep sparse data sparse.',
    { cause },
  );
}

/** A zeroed array whose length comes from the user's data, or a `limit` error. */
export function allocate<Values extends NumberArray>(
  type: ArrayType<Values>,
  length: number,
  what = 'An array for the data',
): Values {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (length > LONGEST_ARRAY) throw tooLarge(what, bytes);
  try {
    return new type(length);
  } catch (cause) {
    throw tooLarge(what, bytes, cause);
  }
}

/** Like `slice()`, with a `limit` error. */
export function copyOf<Values extends NumberArray>(values: Values): Values {
  const copy = allocate(values.constructor as ArrayType<Values>, values.length);
  copy.set(values);
  return copy;
}

/** Makes a `limit` error of a failure to allocate one of the small arrays, whose size is not told. */
export function explainShortage(error: unknown): unknown {
  const isShortage =
    error instanceof RangeError && /allocation failed|out of memory/i.test(error.message);
  if (!isShortage) return error;
  const cure = 'Work on fewer rows or columns at a time, or fit from a Source.';
  return new FitkitError('limit', `Memory ran out in the middle of the work. ${cure}`, {
    cause: error,
  });
}

/** From this many bytes on, copying an array for the workers of each pass would cost too much. */
const LEAST_SHARED = 2 ** 27;

/**
 * Like {@link allocate}, for an array that a model keeps and sends to workers. Only a large one is in
 * shared memory, because the garbage collector is slow to free that.
 */
export function allocateShared<Values extends NumberArray>(
  type: ArrayType<Values>,
  length: number,
  what: string,
): Values {
  const bytes = length * type.BYTES_PER_ELEMENT;
  const canShare = typeof SharedArrayBuffer === 'function' && length <= LONGEST_ARRAY;
  if (bytes < LEAST_SHARED || !canShare) return allocate(type, length, what);
  try {
    return new type(new SharedArrayBuffer(bytes), 0, length);
  } catch (cause) {
    throw tooLarge(what, bytes, cause);
  }
}

/** A plain copy of `values[from..to)`. It is several times quicker than `Array.from`. */
export function toPlainArray(values: ArrayLike<number>, from = 0, to = values.length): number[] {
  const copy = new Array<number>(to - from);
  for (let i = from; i < to; i++) copy[i - from] = values[i];
  return copy;
}

/** Row-major values as an array of plain rows. */
export function toPlainRows(values: Float64Array, rows: number, columns: number): number[][] {
  return Array.from({ length: rows }, (_, i) =>
    toPlainArray(values, i * columns, (i + 1) * columns),
  );
}

/** The arrays, one after the other. */
export function concatenate(parts: readonly Float64Array[]): Float64Array {
  const whole = allocate(
    Float64Array,
    parts.reduce((length, part) => length + part.length, 0),
  );
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Adds `next` to `total`, element by element, and returns `total`. */
export function addInto(total: Float64Array, next: Float64Array): Float64Array {
  for (let i = 0; i < total.length; i++) total[i] += next[i];
  return total;
}

/** Appends `next` to `total` and returns `total`. Spreading a long list would overflow the stack. */
export function appendInto<Item>(total: Item[], next: readonly Item[]): Item[] {
  for (const item of next) total.push(item);
  return total;
}

/** The place of a value in `sorted[from..to)`, found by bisection, or else -1. */
export function findSorted(sorted: Int32Array, value: number, from: number, to: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] === value) return middle;
    if (sorted[middle] < value) from = middle + 1;
    else to = middle;
  }
  return -1;
}

/** The sum of the values, in order. */
export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}
