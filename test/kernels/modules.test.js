import { readdirSync } from 'node:fs';
import { expect } from 'chai';

const COMPILED = new URL('../../dist/kernels/compiled/', import.meta.url);

describe('the modules of kernels', () => {
  // A module that failed to load would fall back on its twins, and pass every comparison with them.
  for (const name of readdirSync(COMPILED).filter((file) => file.endsWith('.js'))) {
    it(`${name} loads`, async () => {
      const { loadSimd } = await import(new URL(name, COMPILED));
      expect(Object.values(loadSimd()).filter((own) => typeof own === 'function')).to.not.be.empty;
    });
  }
});
