// Runs the manual's blocks of shell commands.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/processes.js';

const PACKAGE = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Scripts that would recurse, take minutes or never end. They must exist, and are not run here. */
const NOT_RUN = /^(test|bench|docs|playground)(:|$)/;

/** What the manual may tell its reader to install. The package suite does so. */
const INSTALLABLE = [
  `${PACKAGE.name}-${PACKAGE.version}.tgz`,
  ...Object.keys(PACKAGE.peerDependencies),
];

/** Checks a call of npm, and gives the command to run in its place. */
function replaceNpm(call) {
  const [, verb, ...words] = call.trim().split(/ +/);
  if (verb === 'ci' || verb === 'pack') return 'true ';
  if (verb === 'install') {
    for (const word of words.filter((name) => !name.startsWith('git+'))) {
      expect(word.replace(/.*\/(?=.*\.tgz$)/, ''), call).to.be.oneOf(INSTALLABLE);
    }
    return 'true ';
  }
  const script = verb === 'run' ? words[0] : verb;
  expect(PACKAGE.scripts, call).to.have.property(script);
  return NOT_RUN.test(script) ? 'true ' : call.replace('npm', 'npm --silent --prefix "$CLONE"');
}

/** Runs commands in a folder. Each must succeed. Returns what they print to standard output. */
export function runShell(code, folder) {
  const script = code.replace(/(?<=^|&& )npm [^&#\n]*/gm, replaceNpm);
  const { status, stdout, stderr } = spawnSync('bash', ['-e', '-o', 'pipefail', '-c', script], {
    cwd: folder,
    // Offline, npx cannot fetch a package that only has the name of a command.
    env: { ...process.env, CLONE: ROOT, npm_config_offline: 'true' },
    encoding: 'utf8',
    timeout: 120_000,
  });
  expect(status, stderr).to.equal(0);
  return stdout;
}
