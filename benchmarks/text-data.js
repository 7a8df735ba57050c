// Seeded text files of a given size.
import alea from 'seedrandom/lib/alea.js';
import { cached, normalOf } from './data.js';

const WORDS = 'price slow great support invoice late team plan again help login export'.split(' ');
const pick = (random, list) => list[Math.floor(list.length * random())];
const numbers = (random, count) => Array.from({ length: count }, () => normalOf(random));

const KINDS = {
  /** 20 normal columns with six decimals, and a class that depends on two of them. */
  'numeric.csv': {
    header: `${Array.from({ length: 20 }, (_, j) => `c${j}`)},y\n`,
    line(random) {
      const row = numbers(random, 21);
      const label = Number(row[0] - row[1] + row.pop() > 0);
      return `${row.map((value) => value.toFixed(6))},${label}`;
    },
  },
  /** An id, two categories, numbers with gaps, a date, a boolean and a note that is sometimes quoted. */
  'mixed.csv': {
    header: 'id,plan,country,seats,spend,joined,active,note\n',
    line(random, row) {
      const joined = new Date(Date.UTC(2020, 0, 1 + Math.floor(1800 * random())));
      const note = Array.from({ length: 5 }, () => pick(random, WORDS)).join(' ');
      return [
        `C-${row}`,
        pick(random, ['free', 'pro', 'team']),
        pick(random, ['DE', 'FR', 'US', 'GB', 'JP', 'BR']),
        random() < 0.05 ? '' : Math.ceil(200 * random()),
        (1000 * random()).toFixed(2),
        joined.toISOString().slice(0, 10),
        random() < 0.7,
        random() < 0.3 ? `"${note}, thanks"` : note,
      ].join();
    },
  },
  /** Up to 50 entries in 50,000 columns, with the 16 digits that scikit-learn writes. */
  'sparse.libsvm': {
    header: '',
    line(random) {
      const drawn = Array.from({ length: 50 }, () => Math.floor(50_000 ** random()));
      const columns = [...new Set(drawn)].sort((a, b) => a - b);
      const label = columns.filter((j) => j % 2).length + 2 * normalOf(random) > columns.length / 2;
      const entries = columns.map((j) => `${j}:${(0.1 + 0.1 * random.double()).toPrecision(16)}`);
      return `${label ? 1 : -1} ${entries.join(' ')}`;
    },
  },
  /** Skewed ratings of 20,000 items by 500,000 users. */
  'ratings.csv': {
    header: 'user,item,rating\n',
    line: (random) =>
      `${Math.floor(5e5 * random())},${Math.floor(2e4 * random() ** 2)},${Math.ceil(5 * random())}`,
  },
};

/** The path of a file. Beyond 100 MB its lines repeat, since making them takes longer than reading. */
export function textFile(kind, megabytes) {
  return cached(`${megabytes}-${kind}`, (write) => {
    const [{ header, line }, random, chunks] = [KINDS[kind], alea('fitkit'), []];
    write(header);
    for (let [bytes, index] = [0, 0]; bytes < 1e6 * megabytes; index++) {
      if (bytes < 1e8) {
        const lines = Array.from({ length: 1000 }, (_, i) => `${line(random, 1000 * index + i)}\n`);
        chunks.push(Buffer.from(lines.join('')));
      }
      const chunk = chunks[index % chunks.length];
      write(chunk);
      bytes += chunk.length;
    }
  });
}
