// Text: tells from a chart's name and description whether its gallery lists it as interactive.
// Data: the Vega, Vega-Lite and Altair galleries (BSD 3-Clause), by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { crossValidate, FeatureHasher, kFoldSplit, LogisticRegression } from 'fitkit';
import { Normalizer, pipeline, rocAuc, TfidfVectorizer } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/gallery-examples.json', import.meta.url);
const charts = JSON.parse(await readFile(file, 'utf8'));
const x = charts.map((chart) => `${chart.example_name}. ${chart.description ?? ''}`);
const y = charts.map((chart) => chart.categories.some((name) => /interact/i.test(name)));

const models = {
  'TF-IDF': pipeline(new TfidfVectorizer(), new LogisticRegression()),
  // A hasher keeps no vocabulary, so it suits more words than memory holds.
  Hashed: pipeline(
    new FeatureHasher({ nFeatures: 4096 }),
    new Normalizer(),
    new LogisticRegression(),
  ),
};
const folds = kFoldSplit({ x, y }, 5, { stratify: true });
for (const [name, model] of Object.entries(models)) {
  const { mean } = crossValidate(model, folds, { metric: rocAuc });
  console.log(`${name} words, area under the ROC curve: ${mean.toFixed(3)}`);
}

const [words, classifier] = models['TF-IDF'].fit(x, y).steps;
const telling = words.vocabulary
  .map((word, j) => ({ word, weight: classifier.weights[0][j] }))
  .sort((a, b) => b.weight - a.weight);
console.log(
  `Most telling: ${telling
    .slice(0, 5)
    .map(({ word }) => word)
    .join(', ')}`,
);
