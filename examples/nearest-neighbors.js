// Nearest neighbours: finds the state of each airport from the postal codes around it.
// Data: GeoNames Postal Codes (CC BY 4.0) and the Federal Aviation Administration, by way of
// vega-datasets.
import { KNN, KNNClassifier } from 'fitkit';
import { readCsv } from 'fitkit/node';

const folder = new URL('../node_modules/vega-datasets/data/', import.meta.url);
const codes = await readCsv(new URL('zipcodes.csv', folder));
const airports = await readCsv(new URL('airports.csv', folder));

const columns = { label: 'state', features: ['latitude', 'longitude'] };
const training = codes.toDataset(columns);
const testing = airports.filter(({ state }) => state !== 'NA').toDataset(columns);

const model = new KNNClassifier({ k: 5, weighting: 'distance' }).fit(training.x, training.y);
const share = model.score(testing.x, testing.y);
console.log(`Airports put in the right state: ${(100 * share).toFixed(2)}% of ${testing.x.rows}`);

const names = airports.column('name');
const knn = new KNN({ k: 3 }).fit(airports.select(columns.features));
console.log('\nNearest to the Golden Gate Bridge:');
for (const { index, distance } of knn.predictOne({ latitude: 37.82, longitude: -122.48 })) {
  console.log(`  ${names[index]}, ${distance.toFixed(3)}° away`);
}
