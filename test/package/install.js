// Empty folders with the package installed as a user would get it. Each is made once, when first needed.
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { peerFixture } from '../support/data.js';
import { ROOT } from '../support/processes.js';

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

export const ENTRIES = Object.keys(MANIFEST.exports)
  .filter((path) => path !== './package.json')
  .map((path) => `fitkit${path.slice(1)}`);

const PEERS = Object.entries(MANIFEST.peerDependencies).map((peer) => peer.join('@'));

/** The same table as pyarrow writes it, in each format and codec: the bytes, by a name for the file. */
export const TABLES = Object.fromEntries(
  Object.entries(peerFixture('binary-tables')).flatMap(([format, files]) =>
    Object.entries(files).map(([kind, text]) => [`${kind}.${format}`, Buffer.from(text, 'base64')]),
  ),
);

const INSTALL = ['install', '--no-audit', '--no-fund'];

const npm = (words, cwd) => execFileSync('npm', words, { cwd, encoding: 'utf8', stdio: 'pipe' });

export function once(make) {
  let made;
  return () => (made ??= make());
}

const scratch = once(() => {
  const folder = mkdtempSync(join(tmpdir(), 'fitkit-package-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
});

/** A user's folder, which starts with nothing but a package.json. */
class Project {
  constructor(name) {
    this.folder = join(scratch(), name);
    this.write('package.json', '{ "private": true, "type": "module" }');
  }

  install(...words) {
    npm([...INSTALL, '--ignore-scripts', ...words], this.folder);
    return this;
  }

  /** Adds the files of `programs/`, and the tables that they read. */
  addPrograms() {
    cpSync(new URL('programs', import.meta.url), this.folder, { recursive: true });
    for (const [file, bytes] of Object.entries(TABLES)) this.write(`tables/${file}`, bytes);
    return this;
  }

  at(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.at(name)), { recursive: true });
    writeFileSync(this.at(name), content);
    return this.at(name);
  }

  /** Runs a program, whatever becomes of it. */
  spawn(program, ...words) {
    const env = {
      ...process.env,
      NO_COLOR: '1',
      DENO_DIR: this.at('.deno'),
      DENO_NO_UPDATE_CHECK: '1',
      BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0',
      DO_NOT_TRACK: '1',
    };
    return spawnSync(program, words, { cwd: this.folder, env, encoding: 'utf8', timeout: 240_000 });
  }

  /** Runs a program that must end well, by itself and with no warning. Returns what it prints. */
  run(program, ...words) {
    const { status, stdout, stderr } = this.spawn(program, ...words);
    expect({ status, stderr }, stdout + stderr).to.deep.equal({ status: 0, stderr: '' });
    return stdout;
  }

  /** The same, in the Node that runs the tests. */
  node(...words) {
    return this.run(process.execPath, ...words);
  }
}

/** The tarball's path, and those of its files. Packing builds the package. */
export const packed = once(() => {
  const words = ['pack', '--json', '--foreground-scripts=false', '--pack-destination', scratch()];
  const [{ filename, files }] = JSON.parse(npm(words, ROOT));
  return { tarball: join(scratch(), filename), paths: files.map(({ path }) => path) };
});

const fromTarball = (name, ...others) =>
  new Project(name).install('--prefer-offline', packed().tarball, ...others).addPrograms();

export const withPeers = once(() => fromTarball('with-peers', ...PEERS));

export const withoutPeers = once(() => fromTarball('without-peers'));

/** The last commit, which npm clones and builds. Changes that are not committed are not in it. */
export const fromGit = once(async () => {
  const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: ROOT, encoding: 'utf8' }).trim();
  const address = `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${commit}`;
  const project = new Project('from-git');
  await promisify(execFile)('npm', [...INSTALL, '--prefer-offline', address], {
    cwd: project.folder,
  });
  return project;
});

/** A folder with other packages. */
export const withTools = (name, packages) =>
  new Project(name).install('--no-bin-links', ...packages);
