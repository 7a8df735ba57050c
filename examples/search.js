// Searches: choose the options of a model by cross-validation, and test the winner on rows held out.
// Data: StatLib Datasets Archive (distributed for education and science), by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { gridSearch, kFoldSplit, meanAbsoluteError, randomSearch, trainTestSplit } from 'fitkit';
import { Imputer, KNNRegressor, pipeline, PolynomialFeatures, Ridge, StandardScaler } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/cars.json', import.meta.url);
const cars = JSON.parse(await readFile(file, 'utf8')).filter(
  (car) => car.Miles_per_Gallon !== null,
);
const x = cars.map((car) => [car.Weight_in_lbs, car.Horsepower, parseInt(car.Year)]);
const y = cars.map((car) => car.Miles_per_Gallon);

const { training, testing } = trainTestSplit({ x, y }, 0.75);
const folds = kFoldSplit(training, 5);
const metric = meanAbsoluteError;

function report(name, build, { best, results }) {
  const model = build(best.parameters).fit(training.x, training.y);
  const error = metric(testing.y, model.predict(testing.x));
  console.log(`${name}, the best of ${results.length}:`, best.parameters);
  console.log(
    `  off by ${best.mean.toFixed(2)} mpg in the folds, and by ${error.toFixed(2)} held out`,
  );
}

const neighbors = (options) =>
  pipeline(new Imputer(), new StandardScaler(), new KNNRegressor(options));
const grid = { k: [1, 3, 5, 10, 20, 50], weighting: ['uniform', 'distance'] };
report('Neighbours', neighbors, gridSearch(neighbors, grid, folds, { metric }));

const curve = ({ degree, regularization }) =>
  pipeline(
    new Imputer(),
    new StandardScaler(),
    new PolynomialFeatures({ degree }),
    new Ridge({ regularization }),
  );
const space = { degree: [1, 2, 3, 4], regularization: { min: 1e-4, max: 10, log: true } };
report('Polynomials', curve, randomSearch(curve, space, folds, { metric, candidates: 20 }));
