// The row of the forest. An answer is the class of each row that was held out.
import { load, matrix, targetsOf } from './data.js';

export const FOREST_WORKLOAD = {
  name: 'forest',
  work: '100k x 20, 2 classes, 100 trees of any depth',
  target: 3,
  job() {
    const data = matrix('correlated', 120_000, 20);
    return { task: 'forest', data, targets: targetsOf(data, 'signs'), training: 100_000 };
  },
  peers: ['scikit-learn'],
  alsoOnOneThread: true,
  summarise(labels, _data, { targets, training }) {
    const truth = load(targets).subarray(training);
    return labels.filter((label, row) => label === truth[row]).length / truth.length;
  },
  // Two standard errors of an accuracy on 20,000 rows.
  agrees: (ours, theirs) => ours >= theirs - 0.005,
};
