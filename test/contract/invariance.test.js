import { expect } from 'chai';
import { fromJSON, pipeline } from 'fitkit';
import { expectClose, expectError, rejectionOf } from '../support/assertions.js';
import { range } from '../support/data.js';
import { createFarEngine } from '../support/far-engine.js';
import { runModule } from '../support/processes.js';
import { startWorkers } from '../support/workers.js';
import { about, learnedValuesOf } from './checks.js';
import { SUBJECTS } from './subjects.js';

SUBJECTS.forEach((subject, index) => {
  const { fit, outputs, is, check, targetsFor, data } = about(subject);
  const { x: X, other: OTHER } = data;
  const { types } = subject;

  describe(`contract: the invariants of ${subject.name}`, () => {
    it('learns the same again, whatever it has learned before', () => {
      expect(fit(X, {}, fit(OTHER)).toJSON()).to.deep.equal(fit().toJSON());
    });

    it('is not changed by use, or by edits to what it returns', () => {
      const model = fit();
      const saved = JSON.stringify(model);
      outputs(model, OTHER);
      const output = is('transformer') && model.transform(OTHER);
      if (output) (output.data ?? output.values).fill(0);
      for (const name of learnedValuesOf(model)) {
        const value = model[name];
        if (!Array.isArray(value) || Object.isFrozen(value)) continue;
        for (const row of value) row.fill?.(0);
        value.fill(0);
      }
      expect(JSON.stringify(model)).to.equal(saved);
    });

    check('batch', 'gives a row the same result in any batch and position', () => {
      const model = fit();
      const whole = outputs(model);
      expect(outputs(model, X.toReversed())).to.deep.equal(
        whole.map((output) => output.toReversed()),
      );
      expect(outputs(model, [X[13]])).to.deep.equal(whole.map((output) => [output[13]]));
      if (is('predictor'))
        expect(X.map((row) => model.predictOne(row))).to.deep.equal(model.predict(X));
    });

    it('equals a pipeline of itself alone', () => {
      expect(outputs(fit(X, {}, pipeline(subject.create())))).to.deep.equal(outputs(fit()));
    });

    check('weights', 'takes weight 0 as dropping a row, and weight n as repeating it', () => {
      const sampleWeight = X.map((_, i) => i % 4);
      const spoiled = X.map((row, i) => (sampleWeight[i] === 0 ? data.spoil(row) : row));
      const kept = range(60).flatMap((i) => range(sampleWeight[i]).map(() => i));
      const y = targetsFor(X);
      const repeated = subject.create().fit(
        kept.map((i) => X[i]),
        y && kept.map((i) => y[i]),
      );
      expectClose(outputs(fit(spoiled, { sampleWeight })), outputs(repeated), 1e-10);
    });

    check('offset', 'is not thrown by an offset of 1e9', () => {
      const far = X.map((row) => row.map((value) => value + 1e9));
      // Each value is rounded by up to 6e-8 there.
      expectClose(outputs(fit(far), far), outputs(fit()), 1e-6);
    });

    it('stays as it was after a failed fit', () => {
      const model = fit();
      const saved = JSON.stringify(model);
      expectError(() => fit(OTHER.with(44, data.broken), {}, model), 'invalid-input');
      const onProgress = () => expect.fail('stop');
      expect(() => fit(OTHER, { onProgress }, model)).to.throw('stop');
      expect(JSON.stringify(model)).to.equal(saved);
    });

    it('learns the same in fitAsync, with progress that rises to 1', async () => {
      const [model, fractions] = [subject.create(), []];
      const onProgress = ({ fraction }) => fractions.push(fraction);
      expect(await model.fitAsync(X, targetsFor(X), { onProgress })).to.equal(model);
      expect(model.toJSON()).to.deep.equal(fit().toJSON());
      expect(fractions).to.deep.equal(fractions.toSorted((a, b) => a - b));
      expect([fractions[0] >= 0, fractions.at(-1)]).to.deep.equal([true, 1]);
    });

    it('rejects with the reason, and stays as it was, if cancelled at any report', async () => {
      const model = fit();
      const saved = JSON.stringify(model);
      let reports = 0;
      fit(OTHER, { onProgress: () => reports++ });
      for (const when of range(reports + 1)) {
        const [controller, reason] = [new AbortController(), new Error('enough')];
        let seen = 0;
        const onProgress = () => ++seen === when && controller.abort(reason);
        if (when === 0) controller.abort(reason);
        const fitting = model.fitAsync(OTHER, targetsFor(OTHER), {
          signal: controller.signal,
          onProgress,
        });
        expect(await rejectionOf(fitting)).to.equal(reason);
        expect(JSON.stringify(model)).to.equal(saved);
      }
    });

    check(
      'long',
      'gives the same bits on any number of threads, and on another engine',
      async () => {
        const x = data.long();
        const alone = JSON.stringify(fit(x, { threads: 1 }));
        await startWorkers(3);
        for (const threads of [2, 4]) expect(JSON.stringify(fit(x, { threads }))).to.equal(alone);
        const far = await subject
          .create()
          .fitAsync(x, targetsFor(x), { engine: createFarEngine() });
        expect(JSON.stringify(far)).to.equal(alone);
      },
    );

    it('keeps every bit through saving, fitted or not', () => {
      for (const model of [subject.create(), fit()]) {
        for (const saved of [JSON.stringify(model), model.toJSON()]) {
          const loaded = fromJSON(saved, { types });
          expect(loaded).to.be.instanceOf(model.constructor);
          expect([loaded.fitted, loaded.options]).to.deep.equal([model.fitted, model.options]);
          expect(JSON.stringify(loaded)).to.equal(JSON.stringify(model));
          if (model.fitted) expect(outputs(loaded, OTHER)).to.deep.equal(outputs(model, OTHER));
        }
      }
    });

    it('gives the same bits in a new process that has no WebAssembly', () => {
      const printed = runModule(
        `
        import { readFileSync } from 'node:fs';
        import { fromJSON } from 'fitkit';
        import { about } from './test/contract/checks.js';
        import { SUBJECTS } from './test/contract/subjects.js';
        delete globalThis.WebAssembly;
        const subject = SUBJECTS[${index}];
        const loaded = fromJSON(readFileSync(0, 'utf8'), { types: subject.types });
        console.log(JSON.stringify([about(subject).outputs(loaded), about(subject).fit()]));`,
        { input: JSON.stringify(fit()), env: { ...process.env, SUBJECT: subject.name } },
      );
      expect(printed.trim()).to.equal(JSON.stringify([outputs(fit()), fit()]));
    });

    it('refuses a saved form that is cut, newer or gutted', () => {
      const text = JSON.stringify(fit());
      for (let length = 0; length < text.length; length += 17) {
        expectError(() => fromJSON(text.slice(0, length), { types }), 'bad-model');
      }
      const saved = JSON.parse(text);
      expect(saved).to.include({ format: 'fitkit', version: 1 });
      expect(saved).to.have.all.keys('format', 'version', 'type', 'options', 'state');
      expectError(
        () => fromJSON({ ...saved, version: 2 }, { types }),
        'bad-model',
        'version 2',
        'Upgrade',
      );
      for (const key of Object.keys(saved)) {
        for (const value of [undefined, 7, []]) {
          expectError(() => fromJSON({ ...saved, [key]: value }, { types }), 'bad-model');
        }
      }
    });

    if (is('transformer')) {
      it('keeps the row count, and fitTransform equals the two steps', () => {
        const together = subject.create().fitTransform(X, targetsFor(X));
        expect(together.rows).to.equal(60);
        expect(together.to2DArray()).to.deep.equal(fit().transform(X).to2DArray());
      });

      it('has a different name for each column of its output', () => {
        expect(new Set(fit().featureNames()).size).to.equal(fit().transform(X).columns);
      });

      check('inputNames', 'takes names for the columns of its input', () => {
        const names = fit().featureNames(['a', 'b', 'c']);
        expect(new Set(names).size).to.equal(fit().transform(X).columns);
        expectError(() => fit().featureNames(['a']), 'invalid-input', '3 columns');
      });
    }

    if (is('clusterer')) {
      it('recovers blobs with labels 0 to k - 1, the same from fitPredict', () => {
        const labels = subject.create().fitPredict(X);
        expect(labels).to.deep.equal(fit().predict(X));
        expect(labels.slice(0, 3)).to.have.members([0, 1, 2]);
        expect(labels).to.deep.equal(X.map((_, i) => labels[i % 3]));
      });
    }

    if (is('iterative')) {
      it('reports its iterations', () => {
        const { iterationsRun, converged, history } = fit();
        expect(iterationsRun).to.be.at.least(1);
        expect(converged).to.equal(true);
        expect(history).to.be.an('array').of.length(iterationsRun);
      });
    }

    if (is('streaming')) {
      it('goes on learning from batches after saving, as if it had not been saved', () => {
        const model = subject.create().partialFit(X, targetsFor(X));
        const loaded = fromJSON(JSON.stringify(model));
        const goOn = (one) => one.partialFit(OTHER, targetsFor(OTHER)).toJSON();
        expect(goOn(loaded)).to.deep.equal(goOn(model));
      });
    }
  });
});
