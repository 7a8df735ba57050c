/** What scikit-learn, Spark and FlinkML call our options, in the form that `simplify` gives. */
const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  k: 'nclusters numclusters clusters nneighbors neighbors',
  iterations: 'maxiter maxiterations niter',
  candidates: 'maxiter maxiterations niter',
  convergenceThreshold: 'tol tolerance',
  errorTolerance: 'tol tolerance',
  restarts: 'ninit',
  seed: 'randomstate',
  init: 'initmode initialization centroids',
  distanceMetric: 'metric distance distancemeasure distancefunction',
  center: 'withmean',
  positive: 'poslabel',
  classes: 'labels',
  min: 'featurerange',
  metric: 'scoring',
  regularization: 'alpha c lambda regparam',
  regularizationConstant: 'regularization',
  lambda: 'regularization regparam',
  l1Ratio: 'penalty elasticnetparam',
  nonNegative: 'positive',
  stepsize: 'learningrate',
  learningRate: 'stepsize',
  lossFunction: 'loss',
  thresholdValue: 'threshold',
  threads: 'njobs',
  sampleWeight: 'weights',
  weighting: 'weights',
  useQuadTree: 'algorithm',
  numFactors: 'rank factors nfactors',
  implicit: 'implicitprefs',
  coldStart: 'coldstartstrategy',
  unknown: 'handleunknown',
  value: 'fillvalue',
  separator: 'sep delimiter',
  missing: 'navalues',
  types: 'dtype dtypes schema',
  columns: 'usecols',
  skip: 'skiprows',
  footer: 'skipfooter',
  dateOrder: 'dayfirst',
  header: 'names',
  label: 'target',
  trees: 'nestimators numtrees',
  minSamplesLeaf: 'mininstancespernode',
  components: 'ncomponents k',
  topics: 'ncomponents k',
  solver: 'svdsolver algorithm',
  documentPrior: 'doctopicprior docconcentration alpha',
  topicPrior: 'topicwordprior topicconcentration eta',
  equalVariances: 'equalvar',
  quantiles: 'percentiles',
};

const simplify = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

/** The known name that was most likely meant, if any is close. */
export function suggest(given: string, known: readonly string[]): string | undefined {
  const simple = simplify(given.slice(0, 100));
  const [translated] =
    Object.entries(OTHER_SPELLINGS).find(
      ([name, others]) => known.includes(name) && others.split(' ').includes(simple),
    ) ?? [];
  if (translated !== undefined) return translated;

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
