import { fromBase64 } from '../base/base64.js';
import { SIMD_BYTES } from './simd-bytes.js';

type KernelName =
  | 'useCentroids'
  | 'packCentroids'
  | 'nearest'
  | 'nearestFrom'
  | 'loosenBounds'
  | 'ownDistances'
  | 'squaredDistances'
  | 'useTotals'
  | 'tally'
  | 'centeredSums'
  | 'centerRows'
  | 'multiplyRows'
  | 'addRows'
  | 'addGram'
  | 'useHingeTile'
  | 'findLacks'
  | 'stepDuals'
  | 'screenPairs'
  | 'useEntries'
  | 'addEquations'
  | 'solveEquations'
  | 'descend'
  | 'useCellList'
  | 'parseLines'
  | 'parseEntries';

/** The exports of ./assembly. Arrays are passed by their `byteOffset` in `memory`. */
export type Simd = Readonly<Record<KernelName, (...numbers: number[]) => number>> & {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
};

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Simd };
};

let loaded: { simd: Simd | undefined } | undefined;

/** This thread's kernels, compiled on first use, or `undefined` where the twins must run. */
export function loadSimd(): Simd | undefined {
  loaded ??= { simd: compile() };
  return loaded.simd;
}

function compile(): Simd | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(fromBase64(SIMD_BYTES))).exports;
  } catch {
    // WebAssembly is missing, forbidden, or lacks SIMD. The twins give the same bits.
    return undefined;
  }
}
