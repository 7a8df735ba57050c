// Kernels come in several WebAssembly modules, so that a bundle holds, and a thread compiles, only
// those that it uses. All the modules of a thread work in one memory.

/** The exports of a module. Arrays are passed by their `byteOffset` in the memory. */
export type Kernels<Name extends string> = Readonly<Record<Name, (...numbers: number[]) => number>>;

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

declare const WebAssembly: {
  Memory: new (size: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: object };
};

/** Makes a value on first use. It is `undefined` if WebAssembly is missing, forbidden, or lacks SIMD. */
function onceIfAllowed<Value>(make: () => Value): () => Value | undefined {
  let isTried = false;
  let value: Value | undefined;
  return () => {
    if (isTried) return value;
    isTried = true;
    try {
      value = make();
    } catch {
      // The twins run, and give the same bits.
    }
    return value;
  };
}

/**
 * This thread's memory for kernels. Growing it detaches a buffer, after which V8 checks every typed array
 * for that, so it starts at 32 MB. Pages that stay untouched cost nothing.
 */
export const loadMemory = onceIfAllowed(() => new WebAssembly.Memory({ initial: 512 }));

/** The loader of a module, which gives its kernels, or `undefined` where the twins must run. */
export function kernelLoader<Simd>(hex: string): () => Simd | undefined {
  return onceIfAllowed(() => {
    const module = new WebAssembly.Module(fromHex(hex));
    return new WebAssembly.Instance(module, { env: { memory: loadMemory() } }).exports as Simd;
  });
}

/** Hexadecimal keeps repeated bytes alike, so it compresses a quarter better than base64. */
function fromHex(hex: string): Uint8Array {
  const digitAt = (at: number): number => (hex.charCodeAt(at) & 15) + 9 * (hex.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * digitAt(2 * i) + digitAt(2 * i + 1);
  return bytes;
}
