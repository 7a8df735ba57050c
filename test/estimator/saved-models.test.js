import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { fromJSON } from 'fitkit';
import { ESTIMATORS } from '../../dist/registry/estimators.js';
import { about } from '../contract/checks.js';
import { SUBJECTS } from '../contract/subjects.js';
import { expectClose } from '../support/assertions.js';

const FOLDER = new URL('../fixtures/models/v1/', import.meta.url);
const SAVED = readdirSync(FOLDER).map((name) =>
  JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8')),
);

describe('the kept models of format version 1', () => {
  it('are of every type', () => {
    const kept = SAVED.map(({ model }) => model.type);
    expect(kept, 'Run npm run fixtures:models').to.include.members(
      ESTIMATORS.map(({ type }) => type),
    );
  });

  for (const { subject, model, x, outputs } of SAVED) {
    it(`load whole, and say what they did: ${subject}`, () => {
      const loaded = fromJSON(model);
      expect(loaded.toJSON().state).to.deep.equal(model.state);
      expect(loaded.toJSON().options).to.deep.include(model.options);
      expectClose(about(SUBJECTS.find(({ name }) => name === subject)).outputs(loaded, x), outputs);
    });
  }
});
