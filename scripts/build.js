// Builds dist/: compiles the kernels, runs the compiler, and joins its output for Node and for Spark.
// With --if-stale it does nothing unless a source has changed since the last build.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  readdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { bundleExecutor, joinForNode } from './bundles.js';
import { writeEntries } from './entries.js';
import { buildKernels } from './kernels.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Written last, so that a failed build counts as none, and dated to when the compiler began to read. */
const STAMP = 'dist/built';

/** A folder changes when a file leaves it, so deletions count too. */
function isStale() {
  if (!existsSync(STAMP)) return true;
  const inside = (folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
  const folders = ['src', 'scripts'];
  const inputs = [
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    ...folders,
    ...folders.flatMap(inside),
  ];
  const built = statSync(STAMP).mtimeMs;
  return inputs.some((path) => statSync(path).mtimeMs > built);
}

if (process.argv.includes('--if-stale') && !isStale()) process.exit();

rmSync('dist', { recursive: true, force: true });
await buildKernels();
const compiled = new Date();
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
try {
  execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
} catch {
  process.exit(1);
}
await joinForNode();
await writeEntries();
bundleExecutor();
copyFileSync('src/spark/fitkit_bridge.py', 'dist/spark/fitkit_bridge.py');
writeFileSync(STAMP, '');
utimesSync(STAMP, compiled, compiled);
