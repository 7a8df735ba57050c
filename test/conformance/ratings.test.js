import { expect } from 'chai';
import { ALS, rootMeanSquaredError } from 'fitkit';
import { readText } from './data.js';

describe('ALS on MovieLens', () => {
  it('reaches an RMSE of 0.845 on every fifth rating of a known film', () => {
    const lines = readText('ratings/ml-latest-small/ratings.csv').trim().split('\n').slice(1);
    const all = lines.map((line) => line.split(',').slice(0, 3).map(Number));
    const model = new ALS({ numFactors: 20, lambda: 0.15 }).fit(all.filter((_, i) => i % 5 > 0));
    const known = new Set(model.items);
    const testing = all.filter(([, item], i) => i % 5 === 0 && known.has(item));
    const truth = testing.map((row) => row[2]);
    expect(rootMeanSquaredError(truth, model.predict(testing))).to.be.at.most(0.845);
  });
});
