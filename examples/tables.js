// Tables: from a CSV file with categories, dates and gaps to a saved model that takes one record.
// Data: FAA Wildlife Strike Database (U.S. Government data), by way of vega-datasets.
import {
  fromJSON,
  pipeline,
  r2,
  Ridge,
  StandardScaler,
  TableVectorizer,
  trainTestSplit,
} from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = new URL('../node_modules/vega-datasets/data/birdstrikes.csv', import.meta.url);
const strikes = await readCsv(file);

const label = 'Speed IAS in knots';
const features = ['Aircraft Make Model', 'Phase of flight', 'Time of day', 'Flight Date'];
const known = strikes.filter((strike) => strike[label] !== null);
console.log(`The speed is known for ${known.rows} of ${strikes.rows} strikes`);
const { training, testing } = trainTestSplit(known.toDataset({ label, features }), 0.8);

const model = pipeline(new TableVectorizer(), new StandardScaler(), new Ridge());
model.fit(training.x, training.y);
console.log(model.steps[0].treatments);
console.log(`R² on held-out rows: ${r2(testing.y, model.predict(testing.x)).toFixed(3)}`);

// The saved text has all the steps. A record is matched to their columns by name.
const loaded = fromJSON(JSON.stringify(model));
const knots = loaded.predictOne({
  'Flight Date': '2002-06-01',
  'Aircraft Make Model': 'B-737-300',
  'Phase of flight': 'Approach',
  'Time of day': 'Day',
});
console.log(`Speed of a 737 on approach: ${knots.toFixed(0)} knots`);
