// How the bytes of a text file stand for characters.
import { FitkitError } from '../base/errors.js';
import { nextLine } from './lines.js';
import type { Fault } from './lines.js';

/** The first bytes of what is not text that can be read, and what to do. */
const OTHER_FORMATS = /* @__PURE__ */ new Map([
  ['\x1f\x8b', 'compressed with gzip. Unpack it, or read it through fitkit/node'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard. Unpack it first'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first'],
  ['BZh91AY&SY', 'compressed with bzip2. Unpack it first'],
  ['PK\x03\x04', 'a zip archive or a spreadsheet. Save it as CSV first'],
  ['\xd0\xcf\x11\xe0', 'a spreadsheet. Save it as CSV first'],
  ['PAR1\x15', 'in Parquet. Use readParquet or openParquet'],
  ['ARROW1\0', "in Arrow's format. Use readArrow"],
  ['SQLite format 3\0', 'an SQLite database. Export a table as CSV first'],
  ['%PDF-', 'a PDF document. Save its table as CSV first'],
  ['\x89PNG\r\n', 'a picture. Give a text file'],
  ['\xff\xd8\xff', 'a picture. Give a text file'],
  ['\xff\xfe\0\0', 'in UTF-32. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32. Save it as UTF-8'],
]);

/** How many first bytes tell the format and the encoding. */
export const HEAD_BYTES = 16;

export function startsWith(bytes: Uint8Array, mark: string): boolean {
  return Array.from(mark).every((character, at) => bytes[at] === character.charCodeAt(0));
}

/** Throws if a file starts as one of a known other format does. */
export function checkIsText(head: Uint8Array, name: string): void {
  for (const [mark, format] of OTHER_FORMATS) {
    if (startsWith(head, mark)) throw new FitkitError('bad-file', `${name}: this is ${format}.`);
  }
}

/** UTF-16 is known by its byte-order mark, or by the zero byte of a first ASCII character. */
export function detectEncoding([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

export function isEncoding(label: unknown): boolean {
  try {
    return typeof label === 'string' && new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The text of bytes that are UTF-8. */
export function decodeStrictly(bytes: Uint8Array): string | undefined {
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Western words hardly have four accented letters in a row. Other scripts have nothing else. */
const FOREIGN = /[^\0-\x7f]{4}/;

const NOT_WESTERN =
  'the text is neither UTF-8 nor Western. Save it as UTF-8, or name its code page, as in ' +
  "{ encoding: 'windows-1251' }.";

/** Whole lines as text. One that is not UTF-8 is taken to be in Windows' Western code page. */
export function decodeLines(bytes: Uint8Array): { text: string; fault?: Fault } {
  const whole = decodeStrictly(bytes);
  if (whole !== undefined) return { text: whole };
  const western = new TextDecoder('windows-1252');
  let text = '';
  for (let at = 0, line = 0; at < bytes.length; line++) {
    const own = bytes.subarray(at, (at = nextLine(bytes, at)));
    const strict = decodeStrictly(own);
    // Without `stream`, some releases of Node decode it as Latin-1, which has no euro sign.
    const decoded = strict ?? western.decode(own, { stream: true });
    if (!strict && FOREIGN.test(decoded)) return { text, fault: { line, problem: NOT_WESTERN } };
    text += decoded;
  }
  return { text };
}
