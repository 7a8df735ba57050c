// Builds dist/: compiles the kernels, embeds them in a TypeScript module, then runs the compiler.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/**
 * A decorator on a function is not TypeScript, so ESLint and Prettier would refuse the kernels.
 * They spell AssemblyScript's `@inline` as a comment instead.
 */
function readKernelSource(path) {
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null;
}

async function compileKernels() {
  let binary;
  const flags = '-O3 --enable simd --runtime stub --noAssert --use abort= --initialMemory 1';
  const { error } = await asc.main(
    ['src/kernels/assembly/index.ts', '--outFile', 'kernels.wasm', ...flags.split(' ')],
    {
      stderr: process.stderr,
      readFile: readKernelSource,
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw error;
  return Buffer.from(binary).toString('base64');
}

writeFileSync(
  'src/kernels/simd-bytes.ts',
  '// Generated from ./assembly by scripts/build.js.\n' +
    `export const SIMD_BYTES: string = '${await compileKernels()}';\n`,
);

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
try {
  execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
} catch {
  process.exit(1);
}
chmodSync('dist/cli/main.js', 0o755);
