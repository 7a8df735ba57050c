import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { parseCsv, pipeline, SVM, TfidfVectorizer } from 'fitkit';
import { readCsv } from 'fitkit/node';
import { pathOf, readText } from './data.js';

describe('csv-spectrum', () => {
  // The expected JSON of location_coordinates is wrong at its source.
  for (const name of readdirSync(pathOf('csv/csvs')).filter((own) => !own.startsWith('location'))) {
    it(`reads ${name}`, () => {
      const table = parseCsv(readFileSync(pathOf(`csv/csvs/${name}`)), { types: 'text' });
      expect(table.toRecords()).to.deep.equal(
        JSON.parse(readText(`csv/json/${name.replace('csv', 'json')}`)),
      );
    });
  }
});

describe('the SMS Spam Collection', () => {
  it('has 7,803 terms, and an SVM gets 98% of every fifth message right', async () => {
    const table = await readCsv(pathOf('text/SMSSpamCollection'));
    expect(table.rows).to.equal(5574);
    const [training, testing] = [true, false].map((isTraining) =>
      table.filter((_, row) => row % 5 > 0 === isTraining).toDataset({ label: 'x0' }),
    );
    const model = pipeline(new TfidfVectorizer(), new SVM()).fit(training.x, training.y);
    expect(model.steps[0].vocabulary).to.have.length(7803);
    expect(model.score(testing.x, testing.y)).to.be.at.least(0.98);
  });
});
