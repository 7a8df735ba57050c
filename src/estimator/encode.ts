// Plain data and typed arrays to JSON and back, bit for bit. A key that starts with `$` is a tag.
import { isRecord, isTypedArray, toPlainArray } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import { fromBase64, toBase64 } from '../base/base64.js';
import { FitkitError } from '../base/errors.js';
import { show } from '../base/show.js';

/** A value that JSON keeps as it is. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Arrays of numbers longer than this are written as base64. Shorter ones stay readable. */
const LONGEST_READABLE = 64;

/** Longer base64 is a list of pieces of this many bytes, since no string may pass 512 MB. */
const PIECE_BYTES = 3 * 2 ** 18;

/** Deeper data is taken for a cycle when saving, and for damage when loading. */
const DEEPEST = 100;

const ARRAY_TYPES = new Map<unknown, ArrayType>([
  ['Float64Array', Float64Array],
  ['Float32Array', Float32Array],
  ['Int32Array', Int32Array],
  ['Uint32Array', Uint32Array],
  ['Int16Array', Int16Array],
  ['Uint16Array', Uint16Array],
  ['Int8Array', Int8Array],
  ['Uint8Array', Uint8Array],
  ['Uint8ClampedArray', Uint8ClampedArray],
]);

const SPECIAL_NUMBERS: readonly unknown[] = ['NaN', 'Infinity', '-Infinity', '-0'];

/** Encodes a value. `path` names it in errors, as in `KMeans.toJSON: options`. */
export function encode(value: unknown, path: string, depth = 0): Json {
  if (depth > DEEPEST) throw cannotSave(path.slice(0, 80), 'is circular or nested too deeply.');
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (value === undefined) return { $undefined: true };
  if (typeof value === 'number') return encodeNumber(value);
  if (isTypedArray(value) && ARRAY_TYPES.has(value[Symbol.toStringTag])) {
    return encodeNumbers(value, value[Symbol.toStringTag]);
  }
  if (Array.isArray(value)) return encodeList(Array.from(value), path, depth);
  if (value instanceof Map) return { $map: encodeList([...value], path, depth) };
  if (isPlain(value)) return encodeObject(value, path, depth);
  if (typeof value === 'function') {
    const cure = 'Use a built-in one, or write it as a formula with fitkit/expression.';
    throw cannotSave(path, `is a JavaScript function, which cannot be saved. ${cure}`);
  }
  const cure = 'Keep to numbers, strings, booleans, arrays, typed arrays, maps and plain objects.';
  throw cannotSave(path, `is ${show(value)}, which cannot be saved. ${cure}`);
}

function cannotSave(path: string, problem: string): FitkitError {
  return new FitkitError('bad-model', `${path} ${problem}`);
}

/** The prototype of a plain object has none of its own, whichever realm it comes from. */
function isPlain(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
}

function encodeNumber(value: number): Json {
  if (Object.is(value, -0)) return { $number: '-0' };
  return Number.isFinite(value) ? value : { $number: String(value) };
}

function encodeNumbers(values: NumberArray, type: string): Json {
  if (values.length <= LONGEST_READABLE) {
    return { $array: type, values: toPlainArray(values).map(encodeNumber) };
  }
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const pieces = Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, i) =>
    toBase64(bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES)),
  );
  return { $array: type, base64: pieces.length > 1 ? pieces : pieces[0] };
}

function encodeList(list: readonly unknown[], path: string, depth: number): Json {
  if (list.length > LONGEST_READABLE && list.every((item) => typeof item === 'number')) {
    return encodeNumbers(Float64Array.from(list), 'Array');
  }
  return list.map((item, i) => encode(item, `${path}[${i}]`, depth + 1));
}

function encodeObject(object: Record<string, unknown>, path: string, depth: number): Json {
  const entries = Object.entries(object).map(([key, value]): [string, Json] => [
    key,
    encode(value, `${path}.${key}`, depth + 1),
  ]);
  const needsEscape = entries.some(([key]) => key.startsWith('$'));
  return needsEscape ? { $object: entries } : Object.fromEntries(entries);
}

/** The reverse of {@link encode}. It throws on what that would not have written. */
export function decode(json: unknown, depth = 0): unknown {
  if (depth > DEEPEST) throw new Error('its data is nested too deeply');
  if (Array.isArray(json)) return json.map((item) => decode(item, depth + 1));
  if (!isRecord(json)) return json;

  const tag = Object.keys(json).find((key) => key.startsWith('$'));
  // `fromEntries` makes `__proto__` an ordinary key, where an assignment would set the prototype.
  if (tag === undefined) return Object.fromEntries(decodePairs(Object.entries(json), depth));
  if (tag === '$object') return Object.fromEntries(decodePairs(json.$object, depth));
  if (tag === '$map') return new Map(decodePairs(json.$map, depth));
  if (tag === '$array') return decodeNumbers(json, depth);
  if (tag === '$undefined') return undefined;
  if (tag === '$number' && SPECIAL_NUMBERS.includes(json.$number)) return Number(json.$number);
  throw new Error(`${show(tag)} is not a known way to write a value`);
}

function decodePairs(pairs: unknown, depth: number): [string, unknown][] {
  if (!Array.isArray(pairs)) throw new Error('a list of keys and values is missing');
  return pairs.map((pair) => {
    const entry = decode(pair, depth);
    if (!Array.isArray(entry) || entry.length !== 2) throw new Error('a key has no value');
    return entry as [string, unknown];
  });
}

function decodeNumbers(json: Record<string, unknown>, depth: number): NumberArray | number[] {
  const type = json.$array === 'Array' ? Float64Array : ARRAY_TYPES.get(json.$array);
  if (!type) throw new Error(`${show(json.$array)} is not a known type of array`);
  if (typeof json.base64 === 'string' || Array.isArray(json.base64)) {
    const { buffer, length } = fromBase64(...([json.base64].flat() as string[]));
    if (length % type.BYTES_PER_ELEMENT !== 0) throw new Error('an array has been cut short');
    const values = new type(buffer, 0, length / type.BYTES_PER_ELEMENT);
    return json.$array === 'Array' ? toPlainArray(values) : values;
  }
  const list = decode(json.values, depth + 1);
  if (!Array.isArray(list) || !list.every((item) => typeof item === 'number')) {
    throw new Error('an array of numbers holds something else');
  }
  const values = new type(list.length);
  values.set(list);
  return values;
}
