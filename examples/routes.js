// ALS on amounts of use: suggests new routes for an airport, from the flights between all of them.
// Data: U.S. Bureau of Transportation Statistics, by way of vega-datasets.
import { ALS, crossValidate, kFoldSplit, ndcgAtK } from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = new URL('../node_modules/vega-datasets/data/flights-airport.csv', import.meta.url);
const flights = (await readCsv(file)).toRecords();
// With logarithms, the busiest routes do not drown the others.
const routes = flights.map(({ origin, destination, count }) => [
  origin,
  destination,
  Math.log1p(count),
]);

const model = new ALS({ implicit: true, numFactors: 8, lambda: 0.01 });
const { mean } = crossValidate(model, kFoldSplit(routes, 5), { metric: ndcgAtK(10) });
console.log(`nDCG at 10 on hidden routes: ${mean.toFixed(3)}`);

model.fit(routes);
const codes = (list) => list.map(({ item }) => item).join(', ');
console.log(`New routes from Boise: ${codes(model.recommend('BOI', 5))}`);
console.log(`Served like Honolulu: ${codes(model.similarItems('HNL', 3))}`);
