import type { Layout } from '../formats/number-lines.js';
import { loadSimd } from './simd.js';
import { createWorkspace } from './workspace.js';

/** Some text, and room for every number that it could hold. */
export interface TextSpace {
  /** It ends with a line end. */
  readonly text: Uint8Array;
  readonly values: Float64Array;
  readonly counts: Int32Array;
}

/** How far a parse has got: into `text`, in lines, and into `values`. */
export interface Cursor {
  byte: number;
  line: number;
  value: number;
}

/** Makes this thread's workspace one for parsing `bytes`, which end with a line end. */
export function createTextSpace(bytes: Uint8Array): TextSpace {
  const space = createWorkspace({
    text: [Uint8Array, bytes.length],
    // A number and what follows it take two bytes at the least.
    values: [Float64Array, Math.ceil(bytes.length / 2)],
    counts: [Int32Array, 3],
  });
  space.text.set(bytes);
  return space;
}

/**
 * Advances the cursor over lines that are blank or plain numbers, for as long as that is easy. Its
 * twin is `readRow`, which takes the line that it stops at; without SIMD that is every line.
 */
export function parsePlainLines(space: TextSpace, layout: Layout, cursor: Cursor): void {
  const simd = loadSimd();
  if (!simd) return;
  const { text, values, counts } = space;
  simd.parseLines(
    text.byteOffset + cursor.byte,
    text.byteOffset + text.length,
    layout.columns,
    layout.separator.charCodeAt(0),
    layout.decimal.charCodeAt(0),
    values.byteOffset + 8 * cursor.value,
    counts.byteOffset,
  );
  cursor.byte += counts[0];
  cursor.line += counts[1];
  cursor.value += counts[2];
}
