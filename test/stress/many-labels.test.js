import { accuracy, adjustedRandIndex, ALS, DenseMatrix } from 'fitkit';
import { expectError } from '../support/assertions.js';

describe('more different values than a Map can hold', () => {
  const COUNT = 2 ** 24 + 1;
  const listOf = (valueAt, length = COUNT) => new Float64Array(length).map((_, i) => valueAt(i));
  const refuses = (work, what) => expectError(work, 'limit', `16777216 different ${what}`);

  it('is a limit error for labels', () => {
    const labels = listOf((i) => i);
    refuses(() => accuracy(labels, labels), 'labels in truth');
  });

  it('is one for pairs of clusters', () => {
    const [a, b] = [listOf((i) => i % 4096), listOf((i) => Math.floor(i / 4096))];
    refuses(() => adjustedRandIndex(a, b), 'pairs of labels');
  });

  it('is one for the users of ALS', () => {
    const triples = listOf((at) => (at % 3 === 0 ? at / 3 : 1), 3 * COUNT);
    refuses(() => new ALS().fit(new DenseMatrix(triples, COUNT, 3)), 'users or items');
  });
});
