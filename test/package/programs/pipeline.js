// Parses a table, and clusters three young people apart from two old ones.
import { KMeans, parseCsv, pipeline, StandardScaler } from 'fitkit';

const people = parseCsv('age,income\n23,21000\n25,24000\n27,22000\n52,88000\n58,91000\n');
const model = pipeline(new StandardScaler(), new KMeans({ k: 2 })).fit(people);
const sizes = [...model.steps[1].clusterSizes].sort();
const isOld = model.predictOne([55, 80_000]) === model.predict(people)[4];
console.log(JSON.stringify({ sizes, isOld }));
