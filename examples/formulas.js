// Formulas: a loss that shrugs off an outlier, and a column that bends a line, both written as text.
// Data: Anscombe (1973), "Graphs in Statistical Analysis", by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { fromJSON, LBFGS, MultipleLinearRegression, pipeline, Table } from 'fitkit';
import { ExpressionFeatures, expressionLoss } from 'fitkit/expression';

const file = new URL('../node_modules/vega-datasets/data/anscombe.json', import.meta.url);
const quartet = Table.from(JSON.parse(await readFile(file, 'utf8')));
const series = (name) =>
  quartet.filter(({ Series }) => Series === name).toDataset({ label: 'Y', features: ['X'] });

// Ten points of the third series lie on a line of slope 0.345, and one lies far above it.
const stray = series('III');
for (const formula of ['(p - y)^2', 'log(cosh(10 * (p - y)))']) {
  const optimizer = new LBFGS({ lossFunction: expressionLoss(formula), regularizationConstant: 0 });
  const [slope] = optimizer.optimize(stray.x, stray.y).weights;
  console.log(`Slope under ${formula}: ${slope.toFixed(4)}`);
}

// The second is a parabola. Unlike a function, the formula is saved with the model.
const arch = series('II');
const model = pipeline(
  new ExpressionFeatures({ features: { square: 'X^2' } }),
  new MultipleLinearRegression(),
);
const loaded = fromJSON(JSON.stringify(model.fit(arch.x, arch.y)));
console.log(`R² with a square: ${loaded.score(arch.x, arch.y).toFixed(6)}`);
