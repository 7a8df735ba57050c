// The published types in users' projects, with the check of libraries on.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';
import { writeInferred } from './inferred.js';
import { withoutPeers } from './install.js';

const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

const STRICT = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  target: 'es2022',
  declaration: true,
  noEmit: true,
  skipLibCheck: false,
  skipDefaultLibCheck: true,
};
const SERVER = { lib: ['es2022'], types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] };
const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };

const FOR_SERVERS = ['typed.ts', 'typed-server.ts'];

/** A model that one kind of module makes is of the class that the other kind imports. */
const MIXED = {
  'make.cts': "import { KMeans } from 'fitkit';\nexport const model = new KMeans();",
  'take.mts': `import type { KMeans } from 'fitkit';
    import { model } from './make.cjs';
    export const same: KMeans = model;`,
};

function compile(options, files) {
  const config = JSON.stringify({ compilerOptions: { ...STRICT, ...options }, files });
  withoutPeers().node(TSC, '--project', withoutPeers().write('tsconfig.json', config));
}

function asCommonJs(name) {
  const text = readFileSync(withoutPeers().at(name), 'utf8');
  return withoutPeers().write(name.replace('.ts', '.cts'), text);
}

describe('the types resolve', () => {
  for (const module of ['nodenext', 'node16']) {
    it(`under ${module}, for ES modules and CommonJS together`, () => {
      const mixed = Object.entries(MIXED).map((file) => withoutPeers().write(...file));
      compile({ ...SERVER, module }, [...FOR_SERVERS, ...FOR_SERVERS.map(asCommonJs), ...mixed]);
    });
  }

  it('under node10', () => {
    const options = { module: 'commonjs', moduleResolution: 'node10', ignoreDeprecations: '6.0' };
    compile({ ...SERVER, ...options }, FOR_SERVERS);
  });

  it('under bundler, for a server', () => {
    compile({ ...SERVER, ...BUNDLER, customConditions: ['node'] }, FOR_SERVERS);
  });

  it("under bundler, for a browser, without Node's types", () => {
    compile({ ...BUNDLER, lib: ['es2022', 'dom'], types: [] }, ['typed.ts', 'typed-browser.ts']);
  });
});

describe("a library's own declarations", () => {
  it('can name whatever it gets from fitkit', () => {
    compile({ ...SERVER, module: 'nodenext' }, [
      withoutPeers().write('inferred.ts', writeInferred()),
    ]);
  });
});
