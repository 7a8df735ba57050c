// Compiles each entry of src/kernels/assembly/modules, and embeds it in a module of src/kernels/compiled.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const ENTRIES = 'src/kernels/assembly/modules';
const COMPILED = 'src/kernels/compiled';
const FLAGS = '-O3 --enable simd --runtime stub --noAssert --use abort= --importMemory';
/** The modules share one memory, so each keeps its constants in a stretch of its own. */
const CONSTANT_BYTES = 2048;
/** Where workspaces begin: `FIRST_ADDRESS` of src/kernels/workspace.ts. */
const CONSTANTS_END = 32_768;

/**
 * A decorator on a function is not TypeScript, so ESLint and Prettier would refuse the kernels.
 * They spell AssemblyScript's `@inline` as a comment instead.
 */
function readSource(path) {
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null;
}

async function compile(entry, base) {
  let binary;
  const limit = Math.min(base + CONSTANT_BYTES, CONSTANTS_END);
  const flags = `${FLAGS} --initialMemory 1 --memoryBase ${base} --lowMemoryLimit ${limit}`;
  const { error } = await asc.main([entry, '--outFile', 'kernels.wasm', ...flags.split(' ')], {
    stderr: process.stderr,
    readFile: readSource,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  return binary;
}

function embed(entry, binary) {
  const names = WebAssembly.Module.exports(new WebAssembly.Module(binary))
    .filter(({ kind }) => kind === 'function')
    .map(({ name }) => `'${name}'`);
  return `// Generated from ${entry} by scripts/kernels.js.
import { kernelLoader } from '../simd.js';
import type { Kernels } from '../simd.js';

export type Simd = Kernels<${names.join(' | ')}>;
export const loadSimd = /* @__PURE__ */ kernelLoader<Simd>('${Buffer.from(binary).toString('hex')}');
`;
}

export async function buildKernels() {
  rmSync(COMPILED, { recursive: true, force: true });
  mkdirSync(COMPILED);
  for (const [place, name] of readdirSync(ENTRIES).sort().entries()) {
    const entry = `${ENTRIES}/${name}`;
    const binary = await compile(entry, (place + 1) * CONSTANT_BYTES);
    writeFileSync(`${COMPILED}/${name}`, embed(entry, binary));
  }
}
