// Gradient descent and L-BFGS: three ways to the minimum of one logistic loss, on a penguin's sex.
// Data: Palmer Station Antarctica LTER, collected by Kristen Gorman (CC0). See samples/README.md.
import { GradientDescentL2, LBFGS, LogisticLoss, StandardScaler } from 'fitkit';
import { readCsv } from 'fitkit/node';

const penguins = await readCsv(new URL('../samples/penguins.csv', import.meta.url));
const features = ['beak_length', 'beak_depth', 'flipper_length', 'body_mass'];
const { x, y } = penguins.filter(({ sex }) => sex !== null).toDataset({ label: 'sex', features });
// Gradient descent crawls on columns of different sizes.
const scaled = new StandardScaler().fitTransform(x);

const objective = { lossFunction: new LogisticLoss(), regularizationConstant: 0.01 };
const optimizers = {
  'Gradient descent': new GradientDescentL2(objective),
  'Batches of 32': new GradientDescentL2({ ...objective, batchSize: 32, iterations: 30 }),
  'L-BFGS': new LBFGS(objective),
};

for (const [name, optimizer] of Object.entries(optimizers)) {
  const { loss, iterationsRun } = optimizer.optimize(scaled, y);
  console.log(`${name.padEnd(17)} loss ${loss.toFixed(6)} after ${iterationsRun} iterations`);
}
