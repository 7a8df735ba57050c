// Folders that look like a user's project, with the built package installed.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COMMAND, ROOT } from '../support/processes.js';

/** What the manual asks its reader to install beside fitkit. */
const OTHER_PACKAGES = ['@types', 'vega-datasets'];

let scratch;

function install() {
  const folder = mkdtempSync(join(tmpdir(), 'fitkit-manual-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const modules = join(folder, 'node_modules');
  mkdirSync(join(modules, '.bin'), { recursive: true });
  symlinkSync(ROOT, join(modules, 'fitkit'));
  for (const name of OTHER_PACKAGES) {
    symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
  }
  const launcher = '#!/bin/sh\nexec node "$(dirname "$0")/../fitkit/' + COMMAND.slice(ROOT.length);
  writeFileSync(join(modules, '.bin/fitkit'), `${launcher}" "$@"\n`, { mode: 0o755 });
  return folder;
}

/** A new project folder. All of them are removed when the process ends. */
export function createProject() {
  scratch ??= install();
  const folder = mkdtempSync(join(scratch, 'project-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  symlinkSync(join(scratch, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}
