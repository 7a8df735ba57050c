// Lines in bytes of UTF-8 or of a single-byte code page. A line ends with LF, CR LF or CR.

export const LINE_FEED = 10;
export const RETURN = 13;

/** A line's text, and where the next line starts. */
export interface Line {
  readonly text: string;
  readonly next: number;
}

const utf8 = /* @__PURE__ */ new TextDecoder();
const western = /* @__PURE__ */ new TextDecoder('windows-1252');

/** The line that starts at `from`. */
export function lineAt(bytes: Uint8Array, from: number): Line {
  let end = from;
  while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
  const line = bytes.subarray(from, end);
  const text = utf8.decode(line);
  return {
    // Digits are the same in every code page, so a wrong guess can only garble a name.
    text: text.includes('\ufffd') ? western.decode(line) : text,
    next: end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1),
  };
}

/** How many bytes of whole lines there are. A last CR may be half of CR LF, and does not count. */
export function wholeLinesLength(bytes: Uint8Array): number {
  let end = bytes.at(-1) === RETURN ? bytes.length - 1 : bytes.length;
  while (end > 0 && bytes[end - 1] !== LINE_FEED && bytes[end - 1] !== RETURN) end--;
  return end;
}

/** The longest line, which is room for some 200,000 numbers at full precision. */
export const LONGEST_LINE = 4 * 2 ** 20;

export const TOO_LONG =
  'the line is longer than the limit of 4 MiB. Put each row on a line of its own.';

/** UTF-16 is known by its byte-order mark, or by the zero byte of a first ASCII character. */
export function detectEncoding([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}
