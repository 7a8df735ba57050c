import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { pipeline, RandomForestClassifier, TableVectorizer } from 'fitkit';
import { saveModel } from 'fitkit/node';
import { about } from '../contract/checks.js';
import { SUBJECTS } from '../contract/subjects.js';
import { expectClose } from '../support/assertions.js';
import { customers } from '../support/data.js';
import { useFolder } from '../support/processes.js';
import { bundlePages, openPage, serve } from './support.js';

const FOLDER = new URL('../fixtures/models/v1/', import.meta.url);

/** In the page: loads a model, and calls some of its methods. */
function ask({ text, x, methods }) {
  const model = globalThis.fitkit.fromJSON(text);
  const outputs = methods.map((method) => model[method](x));
  return {
    outputs: outputs.map((output) => output.to2DArray?.() ?? output),
    scores: model.scores,
    state: model.toJSON().state,
  };
}

describe('a model from Node, in Chromium', () => {
  const folder = useFolder();
  let server, page;

  before(async () => {
    server = await serve(await bundlePages('library'));
    ({ page } = await openPage(`${server.url}library.html`));
  });

  after(async () => {
    await page.close();
    server.close();
  });

  for (const name of readdirSync(FOLDER)) {
    it(`loads whole, and says what it did: ${name}`, async () => {
      const {
        subject: title,
        model,
        x,
        outputs,
      } = JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8'));
      const subject = SUBJECTS.find((own) => own.name === title);
      const { methods, is } = about(subject);
      const said = await page.evaluate(ask, { text: JSON.stringify(model), x, methods });
      const { read = (prediction) => prediction } = subject;
      expect(said.state).to.deep.equal(model.state);
      expectClose(
        is('scorer') ? [said.scores] : said.outputs.map((output) => output.map(read)),
        outputs,
      );
    });
  }

  it('predicts the same bits from the file of saveModel', async () => {
    const [known, x] = [customers(500), customers(200, 1)];
    const vectorizer = new TableVectorizer({ columns: { churned: 'drop' } });
    const model = pipeline(vectorizer, new RandomForestClassifier({ trees: 20 }));
    model.fit(
      known,
      known.map(({ churned }) => churned),
    );
    await saveModel(model, folder.at('model.json'));
    const text = readFileSync(folder.at('model.json'), 'utf8');
    const { outputs } = await page.evaluate(ask, {
      text,
      x,
      methods: ['predict', 'predictProbabilities'],
    });
    expect(outputs).to.deep.equal([model.predict(x), model.predictProbabilities(x)]);
    expect(new Set(outputs[0]).size).to.equal(2);
  });
});
