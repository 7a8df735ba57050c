import { tooLarge } from '../base/arrays.js';
import type { ArrayType } from '../base/arrays.js';
import { loadMemory } from './simd.js';

/** The type and length of each array of a workspace. */
type Layout = Readonly<Record<string, readonly [ArrayType, number]>>;

/** The arrays that a layout describes. */
export type Workspace<L extends Layout> = {
  readonly [Name in keyof L]: L[Name][0] extends ArrayType<infer Values> ? Values : never;
};

/** The kernels' own constants lie below this address. */
const FIRST_ADDRESS = 32_768;
const PAGE = 65_536;
/** Arrays start on a cache line, and a kernel may read or write one vector past an array's end. */
const LINE = 64;
/** Addresses cross into WebAssembly as signed 32-bit numbers. */
const LARGEST = 2 ** 31 - PAGE;

/** How many values a tile holds: with its results, it stays in the first-level cache. */
export const TILE_VALUES = 4096;

let current: object | undefined;
let plainMemory = new ArrayBuffer(0);

/**
 * Lays out arrays in the memory that kernels can reach. Their contents are left over from earlier
 * work. A thread has one workspace at a time: making another ends this one.
 */
export function createWorkspace<const L extends Layout>(layout: L): Workspace<L> {
  let end = FIRST_ADDRESS;
  const places = Object.entries(layout).map(([name, [type, length]]) => {
    const address = end;
    end += (Math.ceil((length * type.BYTES_PER_ELEMENT) / LINE) + 1) * LINE;
    return { name, type, address, length };
  });
  const memory = reserve(end);
  const workspace: Record<string, unknown> = {};
  for (const { name, type, address, length } of places) {
    workspace[name] = new type(memory, address, length);
  }
  current = workspace;
  return workspace as Workspace<L>;
}

/** Whether a workspace is still this thread's, with its contents intact. */
export function isCurrent(workspace: object): boolean {
  return workspace === current;
}

function reserve(bytes: number): ArrayBuffer {
  const what = 'The working memory of a kernel';
  if (bytes > LARGEST) throw tooLarge(what, bytes);
  const memory = loadMemory();
  const missing = bytes - (memory?.buffer ?? plainMemory).byteLength;
  try {
    if (missing > 0 && memory) memory.grow(Math.ceil(missing / PAGE));
    else if (missing > 0) plainMemory = new ArrayBuffer(bytes);
  } catch (cause) {
    throw tooLarge(what, bytes, cause);
  }
  return memory?.buffer ?? plainMemory;
}
