// QuadTree: finds the airport that has the most others within 50 km.
// Data: Federal Aviation Administration, by way of vega-datasets.
import { QuadTree } from 'fitkit';
import { readCsv } from 'fitkit/node';

const EARTH_RADIUS = 6371;

const file = new URL('../node_modules/vega-datasets/data/airports.csv', import.meta.url);
const airports = (await readCsv(file)).toRecords();

// As points in space, in km. Over so short a way, a straight line is as long as the arc.
const points = airports.map(({ latitude, longitude }) => {
  const [north, east] = [latitude, longitude].map((degrees) => (degrees * Math.PI) / 180);
  const ring = EARTH_RADIUS * Math.cos(north);
  return [ring * Math.cos(east), ring * Math.sin(east), EARTH_RADIUS * Math.sin(north)];
});

const tree = new QuadTree(points);
console.log(`${tree.size} airports in a tree of ${tree.nodes().length} nodes`);

// Each airport finds itself too.
const others = tree.searchRadius(points, 50).map((found) => found.length - 1);
const most = Math.max(...others);
console.log(`Most crowded: ${airports[others.indexOf(most)].name}, with ${most} others`);
console.log(`Airports with no other in reach: ${others.filter((count) => count === 0).length}`);
