import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/joined/command.js');

export function runNode(words, options = {}) {
  const defaults = { cwd: ROOT, encoding: 'utf8', timeout: 120_000, maxBuffer: 2 ** 30 };
  return spawnSync(process.execPath, words, { ...defaults, ...options });
}

/** Runs a module in a new process, which must end by itself and quietly. Returns what it prints. */
export function runModule(code, options) {
  const { status, stdout, stderr } = runNode(['--input-type=module', '-e', code], options);
  expect({ status, stderr }).to.deep.equal({ status: 0, stderr: '' });
  return stdout;
}

/** A new folder for each test of the calling suite. */
export function useFolder() {
  const folder = {
    path: '',
    at: (name) => join(folder.path, name),
    write(name, content) {
      writeFileSync(folder.at(name), content);
      return folder.at(name);
    },
  };
  beforeEach(() => void (folder.path = mkdtempSync(join(tmpdir(), 'fitkit-'))));
  afterEach(() => rmSync(folder.path, { recursive: true, force: true }));
  return folder;
}
