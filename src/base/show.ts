const LONGEST_TEXT = 40;

/** A value as an error message shows it: short, and with its type plain to see. */
export function show(value: unknown): string {
  if (typeof value === 'string') return showText(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  const type = (value as { constructor?: { name?: string } }).constructor?.name ?? 'Object';
  return type === 'Object' ? 'an object' : `${/^[AEIO]/.test(type) ? 'an' : 'a'} ${type}`;
}

/** Quoting escapes control characters, so text from a file cannot drive a terminal. */
function showText(text: string): string {
  const short = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  return JSON.stringify(short).replace(/[\u007f-\u009f]/g, '\ufffd');
}

/** A count with its noun: `1 row`, `2 rows`. */
export function showCount(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A size in bytes, in the unit that suits it. */
export function showBytes(bytes: number): string {
  if (bytes >= 1e12) return `${Number((bytes / 1e12).toPrecision(3))} TB`;
  if (bytes < 1e5) return `${(bytes / 1e3).toFixed(1)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}
