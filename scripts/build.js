// Builds dist/: compiles the kernels, runs the compiler, and joins its output for Node and for Spark.
import { execFileSync } from 'node:child_process';
import { copyFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { bundleExecutor, joinForNode } from './bundles.js';
import { writeEntries } from './entries.js';
import { buildKernels } from './kernels.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

await buildKernels();

rmSync('dist', { recursive: true, force: true });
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
