// Plots: writes all eight as SVG, into a new temporary folder or the one that you name.
// Data: Palmer Station Antarctica LTER, collected by Kristen Gorman (CC0). See samples/README.md.
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chooseK, KMeans, LogisticRegression, pipeline, RandomForestRegressor } from 'fitkit';
import { StandardScaler, trainTestSplit } from 'fitkit';
import { readCsv } from 'fitkit/node';
import { plotClusters, plotConfusionMatrix, plotDecisionBoundary, plotElbow } from 'fitkit/plot';
import { plotHistory, plotImportances, plotResiduals, plotRoc } from 'fitkit/plot';

const all = await readCsv(new URL('../samples/penguins.csv', import.meta.url));
const penguins = all.filter(({ body_mass }) => body_mass !== null);
const { training, testing } = trainTestSplit(penguins, 0.7);
const beak = ['beak_length', 'beak_depth'];

const sizes = penguins.select([...beak, 'flipper_length', 'body_mass']);
const clusterer = pipeline(new StandardScaler(), new KMeans({ k: 3 })).fit(sizes);

const classifier = pipeline(new StandardScaler(), new LogisticRegression());
classifier.fit(training.select(beak), training.column('species'));
const species = testing.column('species');

const forest = new RandomForestRegressor({ minSamplesLeaf: 5 });
forest.fit(training.select([...beak, 'flipper_length']), training.column('body_mass'));

const plots = {
  clusters: plotClusters(clusterer, sizes, { title: 'Penguins by size' }),
  elbow: plotElbow(chooseK(new StandardScaler().fitTransform(sizes), { max: 8 })),
  history: plotHistory(classifier),
  boundary: plotDecisionBoundary(classifier, testing.select(beak), species),
  confusions: plotConfusionMatrix(species, classifier.predict(testing)),
  roc: plotRoc(species, classifier.predictProbabilities(testing)),
  residuals: plotResiduals(testing.column('body_mass'), forest.predict(testing)),
  importances: plotImportances(forest, { title: 'What tells the mass' }),
};

const folder = process.argv[2] ?? (await mkdtemp(join(tmpdir(), 'fitkit-plots-')));
await mkdir(folder, { recursive: true });
for (const [name, svg] of Object.entries(plots)) {
  const path = join(folder, `${name}.svg`);
  await writeFile(path, svg);
  console.log(path);
}
