import { expect } from 'chai';
import { ESTIMATORS } from '../../dist/registry/estimators.js';
import { expectError } from '../support/assertions.js';
import { runModule } from '../support/processes.js';
import { about, learnedValuesOf } from './checks.js';
import { SUBJECTS } from './subjects.js';

describe('contract: the library', () => {
  it('puts every registered estimator through the contract, and exports it', async () => {
    const entries = [await import('fitkit'), await import('fitkit/expression')];
    const typesOf = (classes) => classes.map((value) => value.type);
    const tested = SUBJECTS.map((subject) => subject.create().constructor);
    expect(typesOf(tested)).to.include.members(typesOf(ESTIMATORS));
    expect(typesOf(entries.flatMap(Object.values))).to.include.members(typesOf(ESTIMATORS));
  });

  it('prints nothing on import, and never calls Math.random', () => {
    const printed = runModule(`
      const refuse = () => { throw new Error('Math.random was called'); };
      Math.random = refuse;
      await Promise.all([import('fitkit'), import('fitkit/node')]);
      // mathjs seeds a generator of its own as it loads, which fitkit never uses.
      Math.random = () => 0;
      await import('mathjs/number');
      Math.random = refuse;
      const { SUBJECTS } = await import('./test/contract/subjects.js');
      const { about } = await import('./test/contract/checks.js');
      for (const subject of SUBJECTS) about(subject).outputs(about(subject).fit());
    `);
    expect(printed).to.equal('');
  });
});

for (const subject of SUBJECTS) {
  const { fit, outputs, methods, is, check, targetsFor, data } = about(subject);
  const X = data.x;

  describe(`contract: constructing ${subject.name}`, () => {
    it('is unfitted until a fit, which returns the same object', () => {
      const model = subject.create();
      expect(model.fitted).to.equal(false);
      expect(fit(X, {}, model)).to.equal(model);
      expect(model.fitted).to.equal(true);
    });

    check('unfitted', 'refuses to be used, or to show learned values, before a fit', () => {
      const model = subject.create();
      for (const method of methods)
        expectError(() => model[method](X), 'not-fitted', method, 'fit');
      if (is('predictor')) expectError(() => model.predictOne(X[0]), 'not-fitted');
      if (is('transformer')) expectError(() => model.featureNames(), 'not-fitted');
      for (const name of learnedValuesOf(model)) expectError(() => model[name], 'not-fitted', name);
    });

    it('leaves its options alone in a fit, and keeps them from being edited', () => {
      const model = subject.create();
      const before = structuredClone(model.options);
      expect(fit(X, {}, model).options).to.deep.equal(before);
      expect(model.options).to.be.frozen;
    });

    it('clones into an unfitted model that learns the same', () => {
      const model = fit();
      const copy = model.clone();
      expect(copy).to.be.instanceOf(model.constructor);
      expect(copy.fitted).to.equal(false);
      expect(copy.options).to.deep.equal(model.options);
      expect(outputs(fit(X, {}, copy))).to.deep.equal(outputs(model));
    });

    it('has the members of the roles that it claims', () => {
      const model = subject.create();
      if (is('transformer')) {
        for (const name of ['fitTransform', 'chainTransformer', 'chainPredictor'])
          expect(model).to.respondTo(name);
      }
      expect('partialFit' in model).to.equal(is('streaming'));
      expect(model.constructor.supervised ?? false).to.equal(is('supervised'));
    });

    it('refuses unknown fit options, and those that need fitAsync', () => {
      expectError(() => fit(X, { sample_weight: [] }), 'invalid-option', "'sampleWeight'");
      expectError(() => fit(X, { threads: 0 }), 'invalid-option', 'threads');
      const { signal } = new AbortController();
      expectError(
        () => subject.create().fit(X, targetsFor(X), { signal }),
        'invalid-option',
        'fitAsync',
      );
    });

    if (!subject.changes) return;
    const { changes } = subject;

    it('reads options back as given, through the constructor, a setter and clone', () => {
      const model = subject.create();
      expect(changes).to.have.all.keys(Object.keys(model.constructor.declaredOptions));
      expect(subject.create(changes).options).to.deep.equal(changes);
      expect(model.clone(changes).options).to.deep.equal(changes);
      expect(model.options).to.deep.equal(subject.create().options);
      for (const [name, value] of Object.entries(changes)) {
        expect(model[`set${name[0].toUpperCase()}${name.slice(1)}`](value)).to.equal(model);
      }
      expect(model.options).to.deep.equal(changes);
    });

    it('refuses an unknown key, and a wrong value for every option', () => {
      for (const name of Object.keys(changes)) {
        expectError(() => subject.create({ [name]: null }), 'invalid-option', name, 'null');
        expectError(() => subject.create().set(name, NaN), 'invalid-option', name, 'NaN');
      }
      for (const key of ['nonsense', '__proto__', 'constructor']) {
        expectError(() => new (subject.create().constructor)({ [key]: 1 }), 'invalid-option', key);
      }
    });

    it('predicts and saves with the options of its fit, until the next one', () => {
      const model = fit();
      const [before, saved] = [outputs(model), model.toJSON()];
      const { declaredOptions } = model.constructor;
      for (const [name, value] of Object.entries(changes)) {
        if (!declaredOptions[name].live) model.set(name, value);
      }
      expect(outputs(model)).to.deep.equal(before);
      expect(model.toJSON()).to.deep.equal(saved);
      for (const [name, value] of Object.entries(changes)) model.set(name, value);
      expect(outputs(fit(X, {}, model))).to.deep.equal(
        outputs(fit(X, {}, subject.create(changes))),
      );
    });

    it('uses parameters for one fit alone', () => {
      const model = fit(X, { parameters: changes });
      expect(model.toJSON()).to.deep.equal(fit(X, {}, subject.create(changes)).toJSON());
      expect(model.options).to.deep.equal(subject.create().options);
      expect(fit(X, {}, model).toJSON()).to.deep.equal(fit().toJSON());
    });
  });
}
