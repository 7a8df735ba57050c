// Clusters the 42,049 postal codes of the United States by their position.
// The data is from GeoNames (CC BY), by way of the vega-datasets package.
import { readFileSync } from 'node:fs';
import { KMeans, pipeline, StandardScaler } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/zipcodes.csv', import.meta.url);
const lines = readFileSync(file, 'utf8').trim().split('\n').slice(1);
const places = lines.map((line) => line.split(',').slice(1, 3).map(Number));

const model = pipeline(new StandardScaler(), new KMeans({ k: 8 })).fit(places);
const [scaler, kmeans] = model.steps;

const centers = scaler.inverseTransform(kmeans.centroids).to2DArray();
const rounded = (degrees) => Number(degrees.toFixed(2));
console.log(`${places.length} postal codes in ${centers.length} clusters`);
console.table(
  centers.map(([latitude, longitude], label) => ({
    latitude: rounded(latitude),
    longitude: rounded(longitude),
    size: kmeans.clusterSizes[label],
  })),
);
console.log(`Cost, in scaled units: ${kmeans.cost.toFixed(2)}`);
console.log(`Chicago is in cluster ${model.predictOne([41.88, -87.63])}.`);
