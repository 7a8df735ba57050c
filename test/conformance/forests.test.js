import { expect } from 'chai';
import { pipeline, RandomForestClassifier, TfidfVectorizer } from 'fitkit';
import { readCsv, readLibSVM } from 'fitkit/node';
import { ROOT } from '../support/processes.js';
import { pathOf, readText } from './data.js';

/** Every fifth row is for testing. */
function split(x, y) {
  const part = (isTesting) => ({
    x: x.filter((_, i) => (i % 5 === 0) === isTesting),
    y: y.filter((_, i) => (i % 5 === 0) === isTesting),
  });
  return [part(false), part(true)];
}

async function postalCodes() {
  const records = (
    await readCsv(`${ROOT}/node_modules/vega-datasets/data/zipcodes.csv`)
  ).toRecords();
  return split(
    records.map(({ latitude, longitude }) => [latitude, longitude]),
    records.map(({ state }) => state),
  );
}

function messages() {
  const lines = readText('text/SMSSpamCollection')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  return split(
    lines.map(([, text]) => text),
    lines.map(([label]) => label),
  );
}

const census = () =>
  Promise.all(
    ['a1a', 'a1a.t'].map((name) => readLibSVM(pathOf(`libsvm/${name}`), { columns: 123 })),
  );

// Each figure is the mean accuracy of scikit-learn 1.9.1's default forest under the seeds 0, 1 and 2.
describe("a default forest is within a point of scikit-learn's", () => {
  for (const [name, read, theirs, steps = []] of [
    ['on the census of a1a', census, 0.8286],
    ['on the words of text messages', messages, 0.9746, [new TfidfVectorizer()]],
    ['on the states of postal codes', postalCodes, 0.9923],
  ]) {
    it(name, async () => {
      const [training, testing] = await read();
      const model = pipeline(...steps, new RandomForestClassifier()).fit(training.x, training.y);
      const ours = model.score(testing.x, testing.y);
      expect(ours).to.be.above(theirs - 0.01);
    });
  }
});
