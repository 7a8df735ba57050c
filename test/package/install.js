// The packed package, installed once in an empty folder, as a user would get it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, runNode } from '../support/processes.js';

const npm = (words, cwd) => execFileSync('npm', words, { cwd, encoding: 'utf8', stdio: 'pipe' });

const { peerDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const OPTIONAL = Object.entries(peerDependencies).map((peer) => peer.join('@'));

let folder;

/** The folder, with helpers to write files into it and run them. */
export function installed() {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'fitkit-package-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    const tarball = npm(['pack', '--pack-destination', folder], ROOT).trim().split('\n').at(-1);
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    npm(
      [
        'install',
        '--ignore-scripts',
        '--no-audit',
        '--prefer-offline',
        `./${tarball}`,
        ...OPTIONAL,
      ],
      folder,
    );
  }
  return { folder, write, run };
}

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Runs a program that must end well, and returns what it prints. */
function run(...words) {
  const { status, stdout, stderr } = runNode(words, { cwd: folder });
  expect(status, stderr + stdout).to.equal(0);
  return stdout;
}
