// npm run bench:sources -- [words]. Fits from files larger than the memory budget, each in a process of
// its own, and prints the time and that whole process's peak memory.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as fitkit from 'fitkit';
import { openCsv, openLibSVM, writePredictions } from 'fitkit/node';
import { peakMegabytes } from './memory.js';
import { textFile } from './text-data.js';

const { pipeline, StandardScaler, LogisticRegression } = fitkit;
const NUMERIC = {
  kind: 'numeric.csv',
  megabytes: 3000,
  open: (path) => openCsv(path, { label: 'y' }),
};
const fitting = (create) => (source) => create().fitAsync(source);

const CASES = {
  'least-squares': { ...NUMERIC, run: fitting(() => new fitkit.MultipleLinearRegression()) },
  'scaler-logistic': {
    ...NUMERIC,
    run: fitting(() => pipeline(new StandardScaler(), new LogisticRegression())),
  },
  kmeans: { ...NUMERIC, run: fitting(() => new fitkit.KMeans({ k: 7, iterations: 10 })) },
  svm: { ...NUMERIC, run: fitting(() => new fitkit.SVM()) },
  predictions: {
    ...NUMERIC,
    async run(source) {
      const path = join(tmpdir(), `fitkit-predictions-${process.pid}.csv`);
      await writePredictions(
        LogisticRegression.fromWeights({ weights: Array(20).fill(1) }),
        source,
        path,
      );
      rmSync(path);
    },
  },
  'sparse-logistic': {
    kind: 'sparse.libsvm',
    megabytes: 1000,
    open: openLibSVM,
    run: fitting(() => new LogisticRegression({ regularization: 1e-4 })),
  },
  'table-logistic': {
    kind: 'mixed.csv',
    megabytes: 300,
    open: (path) => openCsv(path, { label: 'active' }),
    run: fitting(() =>
      pipeline(new fitkit.TableVectorizer(), new StandardScaler(), new LogisticRegression()),
    ),
  },
  als: {
    kind: 'ratings.csv',
    megabytes: 300,
    open: openCsv,
    run: fitting(() => new fitkit.ALS({ iterations: 3 })),
  },
};

const words = process.argv.slice(2);
if (words[0] === '--case') {
  const [{ open, run }, began] = [CASES[words[1]], performance.now()];
  const model = await run(open(words[2]));
  const { iterationsRun } = model?.steps?.at(-1) ?? model ?? {};
  const figures = `${((performance.now() - began) / 1000).toFixed(1)} s, ${peakMegabytes().toFixed(0)} MB`;
  console.log(figures + (iterationsRun ? `, ${iterationsRun} iterations` : ''));
} else {
  for (const [name, { kind, megabytes }] of Object.entries(CASES)) {
    if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
    const line = [fileURLToPath(import.meta.url), '--case', name, textFile(kind, megabytes)];
    console.log(
      `${name}, ${megabytes} MB of ${kind}: ${String(execFileSync(process.execPath, line)).trim()}`,
    );
  }
}
