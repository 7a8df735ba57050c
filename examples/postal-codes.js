// KMeans: clusters the 42,049 postal codes of the United States by their position.
// Data: GeoNames Postal Codes (CC BY 4.0), by way of vega-datasets.
import { KMeans, pipeline, StandardScaler } from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = new URL('../node_modules/vega-datasets/data/zipcodes.csv', import.meta.url);
const places = await readCsv(file, { columns: ['latitude', 'longitude'] });

const model = pipeline(new StandardScaler(), new KMeans({ k: 8 })).fit(places);
const [scaler, kmeans] = model.steps;

const centers = scaler.inverseTransform(kmeans.centroids).to2DArray();
const rounded = (degrees) => Number(degrees.toFixed(2));
console.log(`${places.rows} postal codes in ${centers.length} clusters`);
console.table(
  centers.map(([latitude, longitude], label) => ({
    latitude: rounded(latitude),
    longitude: rounded(longitude),
    size: kmeans.clusterSizes[label],
  })),
);
console.log(`Cost, in scaled units: ${kmeans.cost.toFixed(2)}`);
console.log(`Chicago is in cluster ${model.predictOne({ latitude: 41.88, longitude: -87.63 })}.`);
