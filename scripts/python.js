// Python environments with pinned packages, for the benchmarks, the test fixtures and the Spark tests.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = fileURLToPath(new URL('../benchmarks', import.meta.url));

/** Where the environment and the generated data are kept. */
export const CACHE = join(BENCHMARKS, '.cache');

/** These two tie OpenBLAS to an older, slower kernel, which would flatter us. */
export const PEER_ENV = {
  ...process.env,
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

/**
 * Sets an environment up if it is missing or out of date, and returns its interpreter. It has all the
 * peers, or `only` one.
 */
export function setUpPython(only) {
  const folder = join(CACHE, only ?? 'venv');
  const python = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const stamp = join(folder, 'installed.txt');
  const pinned = readFileSync(join(BENCHMARKS, 'requirements.txt'), 'utf8').trim().split('\n');
  const wanted = pinned.filter((line) => !only || line.startsWith(`${only}==`));
  const listed = `${wanted.join('\n')}\n`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === listed) return python;

  console.error(`Installing ${only ?? 'the Python peers'}…`);
  mkdirSync(CACHE, { recursive: true });
  execFileSync('python3', ['-m', 'venv', '--clear', folder], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', ...wanted], { stdio: 'inherit' });
  writeFileSync(stamp, listed);
  return python;
}
