import { peerFixture } from '../support/data.js';

/** The folds on which scikit-learn made the selection fixture. */
export function peerFolds() {
  const { x, y, folds } = peerFixture('selection');
  const partOf = (rows) => ({ x: rows.map((i) => x[i]), y: rows.map((i) => y[i]) });
  return folds.map(([training, testing]) => ({
    training: partOf(training),
    testing: partOf(testing),
  }));
}
