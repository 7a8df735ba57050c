// Logistic regression: the chance that a strike by a bird or another animal damages an aircraft.
// Data: FAA Wildlife Strike Database (U.S. Government data), by way of vega-datasets.
import { crossValidate, kFoldSplit, LogisticRegression, OneHotEncoder } from 'fitkit';
import { pipeline, rocAuc } from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = new URL('../node_modules/vega-datasets/data/birdstrikes.csv', import.meta.url);
const strikes = await readCsv(file);
const x = strikes.select(['Wildlife Size', 'Phase of flight', 'Time of day']);
const y = strikes.column('Effect Amount of damage').map((damage) => damage !== 'None');

// Nine strikes in ten do no damage, so accuracy would say little.
const model = pipeline(new OneHotEncoder(), new LogisticRegression());
const { mean } = crossValidate(model, kFoldSplit({ x, y }, 5, { stratify: true }), {
  metric: rocAuc,
});
console.log(`Area under the ROC curve: ${mean.toFixed(3)}`);

model.fit(x, y);
for (const size of ['Small', 'Medium', 'Large']) {
  const strike = { 'Wildlife Size': size, 'Phase of flight': 'Climb', 'Time of day': 'Night' };
  const [[, damaged]] = model.predictProbabilities([strike]);
  console.log(`${size} animal, in a climb at night: ${(100 * damaged).toFixed(2)}%`);
}
