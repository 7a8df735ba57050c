// What is published, by our own list and by two linters.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { ROOT, runNode } from '../support/processes.js';
import { ENTRIES, MANIFEST, packed, withoutPeers } from './install.js';

const NEEDED = [
  'LICENSE',
  'README.md',
  'package.json',
  'dist/joined/fitkit-worker.js',
  'dist/node/fitkit-worker.js',
  'dist/spark/fitkit_bridge.py',
  'dist/spark/fitkit-executor.mjs',
  'samples/README.md',
];

const ALLOWED = [
  /^dist\/(?!cli\/)[\w/-]+\.js$/,
  /^dist\/joined\/[\w-]+\.cjs$/,
  /^dist\/entries\/[\w-]+\.(cjs|d\.ts)$/,
  /^dist\/types\/[\w/-]+\.d\.cts$/,
  /^samples\/[\w-]+\.(csv|txt)$/,
];

const readInstalled = (path) =>
  readFileSync(withoutPeers().at(`node_modules/fitkit/${path}`), 'utf8');

describe('the tarball', () => {
  it('has the files that no import names, and nothing stray', () => {
    const others = packed().paths.filter((path) => !ALLOWED.some((form) => form.test(path)));
    expect(packed().paths).to.include.members(NEEDED);
    expect(NEEDED).to.include.members(others);
  });

  it('holds no path of the machine that built it', () => {
    expect(packed().paths.filter((path) => readInstalled(path).includes(ROOT))).to.be.empty;
  });

  it('has no internal member in its types', () => {
    const types = packed().paths.filter((path) => /\.d\.c?ts$/.test(path));
    expect(types).to.not.be.empty;
    expect(types.filter((path) => readInstalled(path).includes('@internal'))).to.be.empty;
  });

  it('needs no install script, nor does any of its dependencies', () => {
    const { packages } = JSON.parse(readFileSync(withoutPeers().at('package-lock.json'), 'utf8'));
    expect(packages).to.have.property('node_modules/fitkit');
    expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript)).to.be.empty;
  });

  it('gets no message from publint, not even a suggestion', async () => {
    const tarball = new Uint8Array(readFileSync(packed().tarball)).buffer;
    const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
    expect(messages.map((message) => formatMessage(message, pkg))).to.deep.equal([]);
  });

  it('has no problem for Are the Types Wrong, under any resolution', () => {
    const attw = join(ROOT, 'node_modules/.bin/attw');
    const { status, stdout, stderr } = runNode([attw, packed().tarball, '--format', 'ascii']);
    expect(status, stdout + stderr).to.equal(0);
    expect(stdout).to.include('No problems found');
    for (const entry of ENTRIES) expect(stdout).to.include(`"${entry}"`);
  });
});

describe('the lock file', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));

  it('names no registry', () => {
    expect(Object.keys(packages).filter((name) => packages[name].resolved)).to.be.empty;
  });

  it('agrees with package.json', () => {
    for (const key of [
      'version',
      'engines',
      'dependencies',
      'devDependencies',
      'peerDependencies',
    ]) {
      expect(packages[''][key], key).to.deep.equal(MANIFEST[key]);
    }
  });
});
