// Ridge, lasso and elastic net: predict a car's fuel economy from columns that say much the same.
// Ridge shares the weight among them, and the lasso picks a few.
// Data: StatLib Datasets Archive (distributed for education and science), by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { crossValidate, ElasticNet, Imputer, kFoldSplit, Lasso } from 'fitkit';
import { pipeline, Ridge, StandardScaler, Table } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/cars.json', import.meta.url);
const features = ['Cylinders', 'Displacement', 'Horsepower', 'Weight_in_lbs', 'Acceleration'];
const data = Table.from(JSON.parse(await readFile(file, 'utf8')))
  .filter((car) => car.Miles_per_Gallon !== null)
  .toDataset({ label: 'Miles_per_Gallon', features });

const regularization = 0.5;
const regressors = {
  Ridge: new Ridge({ regularization }),
  Lasso: new Lasso({ regularization }),
  'Elastic net': new ElasticNet({ regularization, l1Ratio: 0.5 }),
};

console.log(`Weights of ${features.join(', ')}, in miles a gallon for each deviation\n`);
for (const [name, regressor] of Object.entries(regressors)) {
  const model = pipeline(new Imputer(), new StandardScaler(), regressor);
  const { mean } = crossValidate(model, kFoldSplit(data, 5));
  model.fit(data.x, data.y);
  const weights = regressor.weights.map((weight) => weight.toFixed(3).padStart(8)).join('');
  console.log(`${name.padEnd(12)}${weights}   R² ${mean.toFixed(3)}`);
}
