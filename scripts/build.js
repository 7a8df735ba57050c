// Builds dist/: compiles the kernels, embeds them in a TypeScript module, runs the compiler, and bundles
// the program of Spark's executors.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { buildKernels } from './kernels.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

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

await buildKernels();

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
