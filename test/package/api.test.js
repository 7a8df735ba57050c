// The committed report of the public API, against the build.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { REPORTS } from '../../scripts/api/reports.js';
import { ROOT } from '../support/processes.js';
import { packed } from './install.js';

const ADVICE = 'The public API has changed. If that is meant, run `npm run api` and commit api/';

describe('the report of the public API', () => {
  before('build the package', () => void packed());

  for (const [name, makeReport] of Object.entries(REPORTS)) {
    it(`is up to date in api/${name}`, async () => {
      expect(await makeReport(), ADVICE).to.equal(readFileSync(join(ROOT, 'api', name), 'utf8'));
    });
  }
});
