// Truncated SVD: a search of chart descriptions by meaning, which is latent semantic analysis.
// Data: the Vega, Vega-Lite and Altair galleries (BSD 3-Clause), by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { KNN, pipeline, TfidfVectorizer, TruncatedSVD } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/gallery-examples.json', import.meta.url);
const charts = JSON.parse(await readFile(file, 'utf8')).filter((chart) => chart.description);

const model = pipeline(
  new TfidfVectorizer({ minDf: 2 }),
  new TruncatedSVD({ components: 50 }),
  new KNN({ k: 3, distanceMetric: 'cosine' }),
).fit(charts.map((chart) => chart.description));

const [words, svd] = model.steps;
const kept = svd.explainedVarianceRatio.reduce((sum, share) => sum + share);
console.log(`${charts.length} descriptions in ${words.vocabulary.length} words`);
console.log(`Variance kept by 50 axes: ${(100 * kept).toFixed(2)}%\n`);

for (const query of ['unemployment by county', 'drag to zoom']) {
  const found = model.predictOne(query).map(({ index }) => charts[index].example_name);
  console.log(`"${query}": ${found.join('; ')}`);
}
