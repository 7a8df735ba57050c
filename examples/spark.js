// Clusters the 42,049 postal codes of the United States on Spark: node examples/spark.js [folder]
// It needs Java and `pip install pyspark`, but no cluster. The labels are written to the folder.
// The data is from GeoNames (CC BY), by way of the vega-datasets package.
import { fileURLToPath } from 'node:url';
import { KMeans } from 'fitkit';
import { openCsv, writePredictions } from 'fitkit/node';
import { connectSpark } from 'fitkit/spark';

const file = new URL('../node_modules/vega-datasets/data/zipcodes.csv', import.meta.url);
const places = openCsv(fileURLToPath(file), { features: ['latitude', 'longitude'] });
const folder = process.argv[2] ?? 'postal-clusters';

// On a cluster, pass its address here, and above a path that its executors can read.
const engine = await connectSpark({ master: 'local[*]' });
try {
  const model = await new KMeans({ k: 6 }).fitAsync(places, { engine });
  model.centroids.forEach((center, label) => {
    const position = center.map((degrees) => degrees.toFixed(1)).join(', ');
    console.log(`Cluster ${label}: ${model.clusterSizes[label]} postal codes around ${position}`);
  });
  await writePredictions(model, places, folder, { engine, keep: ['zip_code', 'city'] });
  console.log(`The cluster of each is in ${folder}.`);
} finally {
  await engine.close();
}
