import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { parseHTML } from 'linkedom';
import { ESTIMATORS } from '../../dist/registry/estimators.js';
import { ROOT, useFolder } from '../support/processes.js';
import { FOR_BROWSERS, FOR_SERVERS } from './bundlers.js';
import { expectReport } from './checks.js';
import { withPeers } from './install.js';

/** Runs a script with a document and nothing of Node's. Returns what it prints. */
function runInPage(script) {
  const { document, MutationObserver } = parseHTML('<html></html>');
  let printed = '';
  const log = (...values) => void (printed += `${values.join(' ')}\n`);
  const web = { atob, btoa, performance, TextDecoder, TextEncoder };
  // A bundle may be a module, which is strict.
  runInNewContext(`'use strict';${script}`, {
    ...web,
    window: { document },
    document,
    MutationObserver,
    console: { log },
  });
  return printed;
}

const SMALL_PROGRAM = `import { KMeans, pipeline, StandardScaler } from 'fitkit';
  console.log(pipeline(new StandardScaler(), new KMeans({ k: 2 })).fit([[0], [1], [9]]));`;

/** For some estimators, a name that only their own code has, and that no minifier changes. */
const MARKS = {
  ALS: 'similarItems',
  SVM: 'localIterations',
  KNN: 'searchRadius',
  RandomForestClassifier: 'gapsGoLeft',
  LatentDirichletAllocation: 'topicTerms',
  TfidfVectorizer: 'sublinearTf',
  PolynomialFeatures: 'interactionOnly',
  GeneralizedLinearModel: 'cloglog',
  PCA: 'whiten',
};

/** The estimators that a bundle has, by the strings of their `type`. */
const typesIn = (script) =>
  ESTIMATORS.map(({ type }) => type).filter((type) =>
    new RegExp(`\\btype(=|["\`],)["\`]${type}["\`]`).test(script),
  );

const marksIn = (script) => Object.keys(MARKS).filter((name) => script.includes(MARKS[name]));

for (const [bundler, bundle] of Object.entries(FOR_BROWSERS)) {
  describe(`a bundle for a browser by ${bundler}`, () => {
    function bundleCode(code) {
      withPeers().write('page.js', code);
      return bundle(withPeers(), 'page');
    }

    for (const name of ['pipeline', 'formula']) {
      it(`runs ${name}.js`, () => expectReport(name, runInPage(bundle(withPeers(), name))));
    }

    it('draws a plot as an element', () => {
      expect(JSON.parse(runInPage(bundle(withPeers(), 'plot')))).to.deep.equal({ tag: 'svg' });
    });

    it('has only the estimators that are used', () => {
      const script = bundleCode(SMALL_PROGRAM);
      expect(typesIn(script)).to.have.members(['KMeans', 'Pipeline', 'StandardScaler']);
      expect(marksIn(script)).to.deep.equal([]);
    });

    it('keeps a scaler, KMeans and a pipeline within 45 kB, gzipped', () => {
      expect(gzipSync(bundleCode(SMALL_PROGRAM)).length).to.be.at.most(45_000);
    });

    it('has them all when fromJSON may need any', () => {
      const script = bundleCode("import { fromJSON } from 'fitkit';\nconsole.log(fromJSON);");
      expect(typesIn(script)).to.have.lengthOf(ESTIMATORS.length);
      expect(marksIn(script)).to.deep.equal(Object.keys(MARKS));
    });
  });
}

for (const [bundler, bundle] of Object.entries(FOR_SERVERS)) {
  describe(`a bundle for a server by ${bundler}`, () => {
    const elsewhere = useFolder();

    for (const name of ['large-fit', 'files', 'columns', 'formula', 'plot', 'spark']) {
      it(`runs ${name}.js`, () => {
        expectReport(name, withPeers().node(bundle(withPeers(), name, elsewhere)));
      });
    }
  });
}

describe('a bundle for a server that leaves fitkit out', () => {
  it('still has its workers', () => {
    const words = [
      'threads.js',
      '--bundle',
      '--platform=node',
      '--format=esm',
      '--external:fitkit',
    ];
    const script = withPeers().run(join(ROOT, 'node_modules/.bin/esbuild'), ...words);
    const { fit } = JSON.parse(withPeers().node(withPeers().write('external.js', script)));
    expect(fit).to.deep.equal({ isSame: true, hasHelp: true, hasFailed: false });
  });
});
