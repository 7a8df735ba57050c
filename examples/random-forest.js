// A random forest: predicts a car's fuel economy, and says which columns matter.
// Data: StatLib Datasets Archive (distributed for education and science), by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { RandomForestRegressor, Table } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/cars.json', import.meta.url);
const cars = JSON.parse(await readFile(file, 'utf8'))
  .filter((car) => car.Miles_per_Gallon !== null)
  .map((car) => ({ ...car, Year: parseInt(car.Year) }));
const features = [
  'Cylinders',
  'Displacement',
  'Horsepower',
  'Weight_in_lbs',
  'Acceleration',
  'Year',
];
const { x, y } = Table.from(cars).toDataset({ label: 'Miles_per_Gallon', features });

// Each car is scored by the trees that have not seen it, so no rows need to be held out.
const forest = new RandomForestRegressor({ trees: 300, maxFeatures: 2 }).fit(x, y);
console.log(`Out-of-bag R²: ${forest.outOfBagScore.toFixed(3)}\n`);

for (const [j, share] of forest.featureImportances.entries()) {
  console.log(
    `${features[j].padEnd(14)} ${share.toFixed(3)} ${'█'.repeat(Math.round(100 * share))}`,
  );
}
