// A scaler and polynomial features: fit the rise of CO₂ up to 2000, and see how each curve fares since.
// Data: Scripps CO2 Program (CC BY 4.0), by way of vega-datasets.
import { MinMaxScaler, MultipleLinearRegression, pipeline, PolynomialFeatures } from 'fitkit';
import { rootMeanSquaredError } from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = new URL('../node_modules/vega-datasets/data/co2-concentration.csv', import.meta.url);
const months = (await readCsv(file)).toRecords().map((month) => ({
  year: month.Date.getUTCFullYear() + month.Date.getUTCMonth() / 12,
  ppm: month['adjusted CO2'],
}));
const toDataset = (part) => ({ x: part.map(({ year }) => [year]), y: part.map(({ ppm }) => ppm) });
const past = toDataset(months.filter(({ year }) => year < 2000));
const future = toDataset(months.filter(({ year }) => year >= 2000));

for (const degree of [1, 2, 3]) {
  // Powers of a year are nearly proportional. Those of a number from −1 to 1 are not.
  const model = pipeline(
    new MinMaxScaler({ min: -1, max: 1 }),
    new PolynomialFeatures({ degree }),
    new MultipleLinearRegression(),
  ).fit(past.x, past.y);
  const error = ({ x, y }) => rootMeanSquaredError(y, model.predict(x)).toFixed(3);
  console.log(
    `Degree ${degree}: off by ${error(past)} ppm before 2000, and by ${error(future)} since`,
  );
}
