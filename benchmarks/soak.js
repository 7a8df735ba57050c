// npm run bench:soak. Memory over many fits in one process. After the first round it should stay flat.
import * as fitkit from 'fitkit';
import { load, matrix, targetsOf } from './data.js';
import { usedMegabytes } from './memory.js';

const ROUNDS = 5;
const MODELS = [
  new fitkit.KMeans({ k: 5, iterations: 5, refine: false }),
  fitkit.pipeline(new fitkit.StandardScaler(), new fitkit.LogisticRegression()),
  new fitkit.MultipleLinearRegression(),
  new fitkit.SVM({ iterations: 2 }),
  new fitkit.KNNClassifier(),
  new fitkit.PCA({ components: 2 }),
  new fitkit.RandomForestClassifier({ trees: 2, maxDepth: 3 }),
];

async function soak(fits, rows) {
  const data = matrix('correlated', rows, 20);
  const [x, y] = [new fitkit.DenseMatrix(load(data), rows, 20), load(targetsOf(data, 'signs'))];
  const used = [];
  for (let fit = 1; fit <= fits; fit++) {
    const model = MODELS[fit % MODELS.length].clone();
    await model[fit % 2 ? 'fit' : 'fitAsync'](x, y, { onWarning() {} });
    if (fit % (fits / ROUNDS) > 0) continue;
    globalThis.gc();
    used.push(usedMegabytes().toFixed(0));
  }
  console.log(`${fits} fits of ${rows} x 20, after each fifth: ${used.join(', ')} MB`);
}

await soak(10_000, 100);
await soak(200, 120_000);
