// How models and matrices print.
import { isList, isRecord } from './arrays.js';
import { show } from './show.js';

/** The method through which `console.log` prints an object in Node, Bun and Deno. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** How many items of a list are printed. */
const MOST_PRINTED = 6;

/** A value in a few words: six digits of a number, and the start of a list. It stays on one line. */
export function brief(value: unknown): string {
  if (typeof value === 'number') return String(value % 1 ? Number(value.toPrecision(6)) : value);
  if (isList(value)) {
    if (value.length > 1 && isList(value[0])) return `${value.length} rows`;
    return `[${briefItems(value.length, (i) => brief(value[i])).join(', ')}]`;
  }
  if (!isRecord(value) || value.constructor !== Object) return show(value);
  const entries = Object.entries(value);
  const items = briefItems(entries.length, (i) => {
    const [key, member] = entries[i];
    const isNested = isRecord(member);
    return `${/^\w+$/.test(key) ? key : show(key)}: ${isNested ? show(member) : brief(member)}`;
  });
  return `{ ${items.join(', ')} }`;
}

/** The first few of `count` items, and then how many are left. */
export function briefItems(count: number, print: (index: number) => string): string[] {
  const items = Array.from({ length: Math.min(count, MOST_PRINTED) }, (_, i) => print(i));
  return count > MOST_PRINTED ? [...items, `… ${count - MOST_PRINTED} more`] : items;
}

/** A heading, with some lines or paragraphs indented below it. */
export function outline(heading: string, items: readonly string[]): string {
  return [heading, ...items].join('\n').replaceAll('\n', '\n  ');
}
