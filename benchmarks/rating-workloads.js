// The rows of ALS. An answer is the factors of the first users, and then those of all items.
import { load, ratings } from './data.js';

const [USERS, ITEMS, FACTORS, JUDGED] = [100_000, 20_000, 32, 5000];

/** The file has five million ratings to fit on, and then 500,000 to judge by. */
const jobOf = (task, lambda) => ({
  task,
  data: ratings(USERS, ITEMS, 5_500_000),
  training: 5_000_000,
  factors: FACTORS,
  iterations: 10,
  lambda,
  users: USERS,
  items: ITEMS,
  judged: JUDGED,
});

function scoreOf(factors, user, item) {
  let sum = 0;
  for (let j = 0; j < FACTORS; j++) {
    sum += factors[user * FACTORS + j] * factors[(JUDGED + item) * FACTORS + j];
  }
  return sum;
}

/** For each of the first users, the ratings by item in rows `from` to `to`. */
function ratingsOf(data, from, to) {
  const [values, byUser] = [load(data), Array.from({ length: JUDGED }, () => new Map())];
  for (let at = 3 * from; at < 3 * to; at += 3)
    byUser[values[at]]?.set(values[at + 1], values[at + 2]);
  return byUser;
}

function rootMeanSquaredError(factors, data, { training }) {
  const errors = ratingsOf(data, training, data.rows).flatMap((own, user) =>
    Array.from(own, ([item, rating]) => (rating - scoreOf(factors, user, item)) ** 2),
  );
  return Math.sqrt(errors.reduce((sum, error) => sum + error) / errors.length);
}

function bestTen(factors, user, seen) {
  let best = [];
  for (let item = 0; item < ITEMS; item++) {
    const score = scoreOf(factors, user, item);
    if (score <= best[9]?.score || seen.has(item)) continue;
    best = [...best, { item, score }].sort((a, b) => b.score - a.score).slice(0, 10);
  }
  return best;
}

function precisionAt10(factors, data, { training }) {
  const [seen, liked] = [ratingsOf(data, 0, training), ratingsOf(data, training, data.rows)];
  const hits = liked.flatMap((own, user) =>
    bestTen(factors, user, seen[user]).filter(({ item }) => own.has(item)),
  );
  return hits.length / (10 * JUDGED);
}

export const RATING_WORKLOADS = [
  {
    name: 'als-explicit',
    work: '5M skewed ratings, 32 factors, 10 iterations, no biases',
    target: 5,
    job: () => jobOf('explicit', 0.05),
    peers: ['Spark MLlib'],
    summarise: rootMeanSquaredError,
    // Each library starts from its own random factors.
    agrees: (ours, theirs) => ours <= 1.01 * theirs,
  },
  {
    name: 'als-implicit',
    work: 'the same as implicit feedback',
    target: 1,
    job: () => jobOf('implicit', 0.001),
    peers: ['implicit'],
    alsoOnOneThread: true,
    summarise: precisionAt10,
    agrees: (ours, theirs) => ours >= 0.97 * theirs,
  },
];
