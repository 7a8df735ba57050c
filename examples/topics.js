// Latent Dirichlet allocation: finds what the descriptions of some 400 charts are about.
// Data: the Vega, Vega-Lite and Altair galleries (BSD 3-Clause), by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { CountVectorizer, LatentDirichletAllocation } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/gallery-examples.json', import.meta.url);
const charts = JSON.parse(await readFile(file, 'utf8'));
const documents = charts.map((chart) => chart.description).filter(Boolean);

// Words of four letters or more, but for the very rare and the very common.
const words = new CountVectorizer({
  tokenPattern: '[a-z]{4,}',
  minDf: 4,
  maxDf: { fraction: 0.1 },
});
const counts = words.fitTransform(documents);

const lda = new LatentDirichletAllocation({ topics: 6, iterations: 30 }).fit(counts);
for (const [i, top] of lda.topTerms(7, words.featureNames()).entries()) {
  console.log(`Topic ${i + 1}: ${top.map(({ term }) => term).join(' ')}`);
}
console.log(`\nPerplexity: ${lda.perplexity(counts).toFixed(1)}, over ${counts.columns} words`);
