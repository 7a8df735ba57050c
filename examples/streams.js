// Streams: learns to forecast tomorrow's high a quarter at a time, and is scored on each beforehand.
// Data: NOAA National Climatic Data Center (U.S. Government data), by way of vega-datasets.
import { fitStream, meanAbsoluteError, MultipleLinearRegression } from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = new URL('../node_modules/vega-datasets/data/seattle-weather.csv', import.meta.url);
const days = (await readCsv(file)).toRecords();

// This could as well read from a queue or a socket.
async function* quarters() {
  for (let start = 0; start + 91 < days.length; start += 91) {
    const x = days.slice(start, start + 91).map((day) => [day.temp_max, day.temp_min, day.wind]);
    const y = days.slice(start + 1, start + 92).map((day) => day.temp_max);
    yield { x, y };
  }
}

const model = await fitStream(new MultipleLinearRegression(), quarters(), {
  metric: meanAbsoluteError,
  onScore: ({ iteration, score }) =>
    console.log(`Quarter ${iteration}: off by ${score.toFixed(3)} °C`),
});
console.log(
  `Weights of the high, the low and the wind: ${model.weights.map((weight) => weight.toFixed(4)).join(' ')}`,
);
