// Large files: fits three million flights from Parquet, with 16 MB of them in memory at a time.
// Data: U.S. Bureau of Transportation Statistics, by way of vega-datasets.
import { MultipleLinearRegression, pipeline, TableVectorizer } from 'fitkit';
import { openParquet } from 'fitkit/node';

const file = new URL('../node_modules/vega-datasets/data/flights-3m.parquet', import.meta.url);
const flights = openParquet(file, { label: 'delay', features: ['date'], memoryBudget: 16e6 });

// A date becomes a trend and its places in the year, the week and the day.
const model = pipeline(new TableVectorizer(), new MultipleLinearRegression());
await model.fitAsync(flights);
console.log(`Fitted on ${model.steps[1].summary().rows} flights`);

for (const time of ['07:00', '13:00', '19:00']) {
  const minutes = model.predictOne({ date: `2001-03-16T${time}Z` });
  console.log(`Expected delay on a Friday in March at ${time}: ${minutes.toFixed(2)} minutes`);
}
