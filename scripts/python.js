// A Python environment with the pinned peers, for the benchmarks and for making test fixtures.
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

/** Sets the environment up if it is missing or out of date, and returns its interpreter. */
export function setUpPython() {
  const folder = join(CACHE, 'venv');
  const python = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const requirements = join(BENCHMARKS, 'requirements.txt');
  const stamp = join(folder, 'installed.txt');
  const wanted = readFileSync(requirements, 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return python;

  console.error('Installing the Python peers…');
  mkdirSync(CACHE, { recursive: true });
  execFileSync('python3', ['-m', 'venv', '--clear', folder], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], {
    stdio: 'inherit',
  });
  writeFileSync(stamp, wanted);
  return python;
}
