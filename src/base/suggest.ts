/** What scikit-learn, Spark and FlinkML call our options, in the form that `simplify` gives. */
const OTHER_SPELLINGS = new Map([
  ['nclusters', 'k'],
  ['numclusters', 'k'],
  ['clusters', 'k'],
  ['maxiter', 'iterations'],
  ['maxiterations', 'iterations'],
  ['niter', 'iterations'],
  ['tol', 'convergenceThreshold'],
  ['tolerance', 'convergenceThreshold'],
  ['ninit', 'restarts'],
  ['randomstate', 'seed'],
  ['initmode', 'init'],
  ['initialization', 'init'],
  ['centroids', 'init'],
  ['metric', 'distanceMetric'],
  ['distance', 'distanceMetric'],
  ['distancemeasure', 'distanceMetric'],
  ['distancefunction', 'distanceMetric'],
  ['withmean', 'center'],
  ['poslabel', 'positive'],
  ['labels', 'classes'],
  ['featurerange', 'min'],
  ['scoring', 'metric'],
  ['alpha', 'regularization'],
  ['c', 'regularization'],
  ['lambda', 'regularization'],
  ['regparam', 'regularization'],
  ['regularization', 'regularizationConstant'],
  ['penalty', 'l1Ratio'],
  ['elasticnetparam', 'l1Ratio'],
  ['positive', 'nonNegative'],
  ['learningrate', 'stepsize'],
  ['stepsize', 'learningRate'],
  ['loss', 'lossFunction'],
  ['threshold', 'thresholdValue'],
  ['njobs', 'threads'],
  ['weights', 'sampleWeight'],
]);

const simplify = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

/** The known name that was most likely meant, if any is close. */
export function suggest(given: string, known: readonly string[]): string | undefined {
  const simple = simplify(given.slice(0, 100));
  const translated = OTHER_SPELLINGS.get(simple);
  if (translated !== undefined && known.includes(translated)) return translated;
  if (translated === 'iterations' && known.includes('candidates')) return 'candidates';

  let nearest: string | undefined;
  let fewestEdits = Math.floor(simple.length / 3) + 1;
  for (const name of known) {
    const edits = editDistance(simple, simplify(name));
    if (edits < fewestEdits) [nearest, fewestEdits] = [name, edits];
  }
  return nearest;
}

/** Levenshtein's distance, a row of the table at a time. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}
