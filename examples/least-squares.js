// Least squares: explains a penguin's mass by its measurements, with errors and intervals.
// Data: Palmer Station Antarctica LTER, collected by Kristen Gorman (CC0). See samples/README.md.
import { MultipleLinearRegression } from 'fitkit';
import { readCsv } from 'fitkit/node';

const penguins = await readCsv(new URL('../samples/penguins.csv', import.meta.url));
const { x, y } = penguins
  .filter(({ body_mass }) => body_mass !== null)
  .toDataset({ label: 'body_mass', features: ['flipper_length', 'beak_length', 'beak_depth'] });

const model = new MultipleLinearRegression().fit(x, y);
console.log(model.summary());

const grams = model.predictOne({ flipper_length: 210, beak_length: 45, beak_depth: 15 });
console.log(`\nExpected mass with flippers of 210 mm: ${grams.toFixed(1)} g`);
