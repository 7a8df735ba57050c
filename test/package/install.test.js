// A first use after each way to install.
import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { expectCommand, expectFirstExample, expectReport } from './checks.js';
import { fromGit, MANIFEST, withoutPeers, withPeers } from './install.js';

const COMMAND = 'node_modules/.bin/fitkit';

// The install from git is a whole build, so it goes on beside the tests before its own.
before(() => void fromGit().catch(() => undefined));

for (const [name, install] of [
  ['from the tarball, with no install script', withoutPeers],
  ['from a git URL', fromGit],
]) {
  describe(`the package ${name}`, () => {
    let project;
    before(async () => void (project = await install()));

    it("runs the README's first example", () => expectFirstExample(project));

    it('has the command, with its samples and its version', () => {
      expectCommand(project, ['npx', '--no-install', 'fitkit']);
      expect(project.run(COMMAND, '--version')).to.equal(`${MANIFEST.version}\n`);
    });

    it('brings no optional package and no tool of the build', () => {
      const names = [...Object.keys(MANIFEST.peerDependencies), 'typescript', 'esbuild'];
      expect(names.filter((own) => existsSync(project.at(`node_modules/${own}`)))).to.be.empty;
    });
  });
}

describe('without the optional packages', () => {
  const CURE = 'npm install @observablehq/plot linkedom';

  for (const name of ['files', 'columns', 'formula', 'spark']) {
    it(`${name}.js runs`, () => expectReport(name, withoutPeers().node(`${name}.js`)));
  }

  for (const load of ["await import('fitkit/plot')", "require('fitkit/plot')"]) {
    it(`${load} says what to install`, () => {
      const program = `(async () => ${load})().catch((error) => console.log(String(error)));`;
      const printed = withoutPeers().node(withoutPeers().write('load.cjs', program));
      expect(printed)
        .to.match(/^FitkitError: /)
        .and.include(CURE);
    });
  }

  it('--plot says what to install, and writes nothing', () => {
    const { status, stderr } = withoutPeers().spawn(COMMAND, 'kmeans', '--plot', 'clusters.svg');
    expect(status).to.equal(1);
    expect(stderr)
      .to.match(/^fitkit: /m)
      .and.include(CURE);
    expect(existsSync(withoutPeers().at('clusters.svg'))).to.equal(false);
  });
});

describe('with the optional packages', () => {
  it('--plot draws', () => {
    expectCommand(withPeers(), [COMMAND], '--plot', 'clusters.svg');
    expect(readFileSync(withPeers().at('clusters.svg'), 'utf8')).to.match(/^<svg .*<circle/s);
  });
});
