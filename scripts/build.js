// Builds dist/: compiles the kernels, embeds them in a TypeScript module, runs the compiler, and bundles
// the program of Spark's executors.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { buildSync } from 'esbuild';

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

/** One file, so that an executor needs nothing but Node. Spark gives a task one core, so it has no threads. */
function bundleExecutor() {
  const { metafile, outputFiles } = buildSync({
    entryPoints: ['dist/executor/main.js'],
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: ['node:*', 'fs', 'path', 'url', 'module', 'stream'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
    },
    metafile: true,
    write: false,
  });
  const folders = Object.keys(metafile.inputs).map(
    (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0],
  );
  const notices = [...new Set(folders.filter(Boolean))].map(noticeOf);
  writeFileSync('dist/spark/fitkit-executor.mjs', [outputFiles[0].text, ...notices].join('\n'));
}

/** The licence of a bundled package, as a comment. */
function noticeOf(folder) {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((own) => /^licen[cs]e/i.test(own));
  const text = file ? readFileSync(`${folder}/${file}`, 'utf8') : '';
  return `${name} (${license})\n${text}`.replace(/^/gm, '// ');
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
bundleExecutor();
copyFileSync('src/spark/fitkit_bridge.py', 'dist/spark/fitkit_bridge.py');
chmodSync('dist/cli/main.js', 0o755);
