// The rows of the readers. An answer is the number of rows, and then a sum for each column.
import { textFile } from './text-data.js';

const sameSums = {
  summarise: (sums) => sums,
  agrees: (ours, theirs) =>
    ours.length === theirs.length &&
    ours.every((sum, j) => Math.abs(sum - theirs[j]) <= 1e-9 * Math.abs(sum)),
};

const jobOf = (task, kind, more) => () => ({ task, data: { path: textFile(kind, 100) }, ...more });

export const READ_WORKLOADS = [
  {
    name: 'read-numeric',
    work: '100 MB of CSV, 21 columns of numbers',
    target: 2,
    job: jobOf('readCsv', 'numeric.csv'),
    peers: ['pandas', 'pandas pyarrow'],
    ...sameSums,
  },
  {
    name: 'read-mixed',
    work: '100 MB of CSV with ids, categories, gaps, dates and quotes',
    target: 0.7,
    job: jobOf('readCsv', 'mixed.csv', { dates: ['joined'] }),
    peers: ['pandas', 'pandas pyarrow'],
    ...sameSums,
  },
  {
    name: 'read-libsvm',
    work: '100 MB of LibSVM, 16 digits a value',
    target: 3,
    job: jobOf('readLibSVM', 'sparse.libsvm'),
    peers: ['scikit-learn'],
    ...sameSums,
  },
];
