// Each way to reach an entry gives the one copy of the code.
import { expect } from 'chai';
import { ENTRIES, withPeers } from './install.js';

describe('the entries', () => {
  const runModule = (code) => withPeers().node('--input-type=module', '-e', code);

  it('give require and import the same exports', () => {
    const printed = withPeers().node('entries.cjs', ...ENTRIES);
    expect(JSON.parse(printed)).to.deep.equal(ENTRIES);
  });

  it('share their classes', () => {
    const printed = runModule(`
      import { createRequire } from 'node:module';
      import { FitkitError } from 'fitkit';
      const require = createRequire(process.cwd() + '/');
      const faults = [
        () => require('fitkit/node').loadModel('absent.json'),
        () => require('fitkit/spark').connectSpark({ sparkHome: 'none' }),
        () => require('fitkit/expression').expressionLoss('('),
        () => require('fitkit/plot').plotResiduals([1], [1, 2]),
      ];
      for (const fault of faults) {
        console.log(await Promise.resolve().then(fault).catch((error) => error instanceof FitkitError));
      }`);
    expect(printed).to.equal('true\n'.repeat(4));
  });

  it('give Node each export of the modules, under its own name', () => {
    const printed = runModule(`
      const namesOf = (entry) => Object.entries(entry).map(([key, value]) => [key, value.name]).join();
      for (const entry of ${JSON.stringify(ENTRIES)}) {
        const joined = await import(entry);
        const modules = await import('./node_modules/' + entry.replace('fitkit', 'fitkit/dist') + '/index.js');
        console.log(joined !== modules, namesOf(joined) === namesOf(modules));
      }`);
    expect(printed).to.equal('true true\n'.repeat(ENTRIES.length));
  });

  it('are all that can be imported', () => {
    const code = `await import('fitkit/dist/index.js').catch((error) => console.log(error.code));`;
    expect(runModule(code)).to.equal('ERR_PACKAGE_PATH_NOT_EXPORTED\n');
  });
});
