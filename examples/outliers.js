// Stochastic outlier selection: the countries whose life expectancy least suits their income.
// Data: Gapminder Foundation (CC BY 4.0), by way of vega-datasets.
import { pipeline, StandardScaler, StochasticOutlierSelection } from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = new URL(
  '../node_modules/vega-datasets/data/gapminder-health-income.csv',
  import.meta.url,
);
const countries = (await readCsv(file)).toRecords();
const x = countries.map(({ income, health }) => [Math.log(income), health]);

const model = pipeline(new StandardScaler(), new StochasticOutlierSelection({ perplexity: 20 }));
const ranked = model
  .fitPredict(x)
  .map((score, i) => ({ ...countries[i], score }))
  .sort((a, b) => b.score - a.score);

for (const { country, score, income, health } of ranked.slice(0, 5)) {
  console.log(`${country}: ${score.toFixed(3)}, with an income of ${income} and ${health} years`);
}
