// The package on the oldest Node that it allows, and on the newest Node, Bun and Deno.
import { arch, platform } from 'node:os';
import { expect } from 'chai';
import { expectCommand, expectFirstExample, expectReport } from './checks.js';
import { ENTRIES, MANIFEST, once, withPeers, withTools } from './install.js';

// The packages `node`, `bun` and `deno` only fetch or copy these, by an install script.
const NODE = `node-${platform() === 'darwin' && arch() === 'arm64' ? 'bin-' : ''}${platform()}-${arch()}`;
const BUN = `@oven/bun-${platform()}-${arch().replace('arm64', 'aarch64')}`;
const DENO = `@deno/${platform()}-${arch()}${platform() === 'linux' ? '-glibc' : ''}`;

const OLDEST = `${/\d+\.\d+/.exec(MANIFEST.engines.node)[0]}.0`;

/** For each runtime its package, and the words that run a file. */
const RUNTIMES = {
  'oldest-node': { from: `${NODE}@${OLDEST}`, words: ['bin/node'] },
  'newest-node': { from: `${NODE}@latest`, words: ['bin/node'] },
  bun: { from: `${BUN}@latest`, words: ['bin/bun'] },
  deno: {
    from: `${DENO}@latest`,
    words: ['deno', 'run', '--allow-read', '--allow-write', '--allow-env'],
  },
};

const tools = once(() =>
  withTools(
    'runtimes',
    Object.entries(RUNTIMES).map(([name, { from }]) => `${name}@npm:${from}`),
  ),
);

/** The large fit on one thread, in the Node that runs the tests. */
const expectedModel = once(() => JSON.parse(withPeers().node('threads.js')).model);

for (const [name, { words }] of Object.entries(RUNTIMES)) {
  describe(`on ${name}`, () => {
    let runtime;
    const run = (...rest) => withPeers().run(...runtime, ...rest);

    before(function () {
      runtime = [tools().at(`node_modules/${name}/${words[0]}`), ...words.slice(1)];
      const [version] = /\d+\.\d+\.\d+/.exec(tools().run(runtime[0], '--version'));
      this.test.parent.title += ` ${version}`;
    });

    it("the README's first example runs", () => expectFirstExample(withPeers(), runtime));

    it('the command runs', () => {
      expectCommand(withPeers(), [...runtime, 'node_modules/.bin/fitkit']);
    });

    it('require and import give the same exports', () => {
      expect(JSON.parse(run('entries.cjs', ...ENTRIES))).to.deep.equal(ENTRIES);
    });

    it('workers take part in a large fit, and no bit differs from one thread of Node', () => {
      const shared = { isSame: true, hasHelp: true, hasFailed: false };
      const expected = { fit: shared, fitAsync: shared, model: expectedModel() };
      expect(JSON.parse(run('threads.js'))).to.deep.equal(expected);
    });

    for (const [program, title] of Object.entries({
      cancel: 'a timer cancels fitAsync',
      files: 'files are read, fitted from, saved and loaded',
      columns: 'Parquet and Arrow are read',
      plot: 'a plot is the text of an SVG file',
      formula: 'formulas are parsed, saved and run',
    })) {
      it(title, () => expectReport(program, run(`${program}.js`)));
    }
  });
}
