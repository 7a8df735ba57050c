// A user's folder with fitkit installed in it.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';

export function installFitkit(folder) {
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/fitkit'));
  symlinkSync(join(ROOT, 'node_modules/.bin/esbuild'), join(folder, 'node_modules/.bin/esbuild'));
}
