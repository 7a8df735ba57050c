// Every estimator that must pass the contract. A new one takes an entry here.
import {
  KMeans,
  MinMaxScaler,
  Normalizer,
  pipeline,
  PolynomialFeatures,
  StandardScaler,
} from 'fitkit';
import {
  ElasticNet,
  GeneralizedLinearModel,
  Lasso,
  LearningRateMethod,
  LogisticRegression,
} from 'fitkit';
import { ALS, KNN, KNNClassifier, KNNRegressor, StochasticOutlierSelection } from 'fitkit';
import { MultipleLinearRegression, Ridge, SVM } from 'fitkit';
import { CountVectorizer, FeatureHasher, Imputer, OneHotEncoder } from 'fitkit';
import { TableVectorizer, TfidfVectorizer } from 'fitkit';
import { DecisionTreeClassifier, DecisionTreeRegressor } from 'fitkit';
import { RandomForestClassifier, RandomForestRegressor } from 'fitkit';
import { LatentDirichletAllocation, PCA, TruncatedSVD } from 'fitkit';
import { blobs, customers, ratings, topics } from '../support/data.js';
import { FirstColumn, Shrink } from '../support/own-steps.js';

// A process that is started for another subject is spared the import of mathjs.
const { SUBJECT = 'ExpressionFeatures' } = process.env;
const { ExpressionFeatures } =
  SUBJECT === 'ExpressionFeatures' ? await import('fitkit/expression') : {};

const REGRESSOR = ['predictor', 'supervised', 'regressor', 'linear', 'iterative'];
const CLASSIFIER = ['predictor', 'supervised', 'classifier', 'linear', 'iterative'];
const STOPPING = { iterations: 7, convergenceThreshold: 0.5 };
const PENALTY = { regularization: 0.3, fitIntercept: false, nonNegative: true, ...STOPPING };
const SEARCH = {
  k: 2,
  distanceMetric: 'squared-euclidean',
  useQuadTree: true,
  blocks: 3,
  sizeHint: 'queries-are-small',
};

const TERMS = {
  analyzer: 'char-wb',
  ngramRange: [1, 2],
  lowercase: false,
  stripAccents: 'ascii',
  stopWords: ['the'],
  tokenPattern: '\\S+',
};
const VOCABULARY = {
  ...TERMS,
  minDf: 2,
  maxDf: { fraction: 0.9 },
  maxFeatures: 5,
  vocabulary: ['e', 'a'],
  binary: true,
};
const NO_AMOUNTS = { offset: 'Its input is not amounts.' };
const OWN_NAMES = { ...NO_AMOUNTS, inputNames: 'Its columns have names of their own.' };

/** The `data` of a subject whose rows are made from customers. */
const fromCustomers = (toRow, spoil, broken) => ({
  x: customers(60).map(toRow),
  other: customers(45, 1).map(toRow),
  long: () => customers(9000).map(toRow),
  spoil,
  broken,
});
const DOCUMENTS = fromCustomers(
  ({ note }) => note,
  () => 'unheard words',
  5,
);
const withGaps = (x) => x.map((row, i) => row.with(i % 3, i % 7 ? row[i % 3] : null));

const TREE = { maxDepth: 2, minSamplesLeaf: 3, maxFeatures: 2, maxBins: 9, seed: 9 };
const BAGGED = {
  weights: 'Each row is drawn by itself, so two copies are drawn otherwise than one of weight 2.',
};
const AXES = { components: 2, whiten: true, solver: 'randomized', iterations: 3, seed: 9 };

/**
 * - `create(options)`: a model that can be fitted on three blobs.
 * - `changes`: a valid value, other than the default, for every option.
 * - `roles`: any of transformer, predictor, supervised, classifier, regressor, linear, clusterer, scorer, iterative, streaming and gaps.
 * - `data`: rows in the place of blobs, for a model whose input is no matrix and has tests of its own.
 * - `read(prediction)`: the prediction as numbers, where it is not one.
 * - `except`: checks that do not apply, by their key, each with the reason.
 */
export const SUBJECTS = [
  {
    name: 'KMeans',
    create: (options) => new KMeans({ k: 3, ...options }),
    changes: {
      k: 2,
      init: 'random',
      refine: false,
      restarts: 2,
      iterations: 7,
      convergenceThreshold: 0,
      distanceMetric: 'manhattan',
      decay: 0.5,
      seed: 9,
    },
    roles: ['transformer', 'predictor', 'clusterer', 'iterative', 'streaming'],
  },
  {
    name: 'KMeans with k-means|| and the cosine metric',
    create: () => new KMeans({ k: 3, init: 'kmeans||', distanceMetric: 'cosine' }),
    roles: ['transformer', 'predictor', 'iterative', 'streaming'],
    except: {
      offset: 'Directions change with an offset.',
      weights: 'k-means|| draws for each row, so two copies draw otherwise than one of weight 2.',
    },
  },
  {
    name: 'StandardScaler',
    create: (options) => new StandardScaler({ center: true, ...options }),
    changes: { mean: 10, std: 2, center: true },
    roles: ['transformer', 'streaming'],
  },
  {
    name: 'MinMaxScaler',
    create: (options) => new MinMaxScaler(options),
    changes: { min: -1, max: 3 },
    roles: ['transformer', 'streaming'],
  },
  {
    name: 'Normalizer',
    create: (options) => new Normalizer(options),
    changes: { norm: 'l1' },
    roles: ['transformer', 'streaming'],
    except: { offset: 'Directions change with an offset.' },
  },
  {
    name: 'PolynomialFeatures',
    create: (options) => new PolynomialFeatures(options),
    changes: { degree: 3, interactionOnly: true, includeBias: true, order: 'ascending' },
    roles: ['transformer', 'streaming'],
    except: { offset: 'Powers change with an offset.' },
  },
  ...['mean', 'median'].map((strategy) => ({
    name: `Imputer with the ${strategy}`,
    create: (options) => new Imputer({ strategy, ...options }),
    changes: { strategy: 'constant', value: 5 },
    roles: ['transformer'],
    data: {
      x: withGaps(blobs(60, 3, 3)),
      other: withGaps(blobs(45, 3, 3, 1)),
      long: () => withGaps(blobs(70_000, 16, 3)),
      spoil: (row) => row.map(() => 1e200),
      broken: [Infinity, 0, 0],
    },
    except: { offset: 'Its output moves with the offset.' },
  })),
  {
    name: 'OneHotEncoder',
    create: (options) => new OneHotEncoder(options),
    changes: { unknown: 'error', minFrequency: 2, maxCategories: 2 },
    roles: ['transformer'],
    data: fromCustomers(
      ({ plan, country, active }) => [plan, country, active],
      () => ['?', '?', true],
      [1],
    ),
    except: NO_AMOUNTS,
  },
  {
    name: 'CountVectorizer',
    create: (options) => new CountVectorizer(options),
    changes: VOCABULARY,
    roles: ['transformer'],
    data: DOCUMENTS,
    except: OWN_NAMES,
  },
  {
    name: 'TfidfVectorizer',
    create: (options) => new TfidfVectorizer(options),
    changes: { ...VOCABULARY, norm: 'l1', useIdf: false, smoothIdf: false, sublinearTf: true },
    roles: ['transformer'],
    data: DOCUMENTS,
    except: OWN_NAMES,
  },
  {
    name: 'FeatureHasher',
    create: (options) => new FeatureHasher({ nFeatures: 32, ...options }),
    changes: { ...TERMS, nFeatures: 7, alternateSign: false },
    roles: ['transformer'],
    data: DOCUMENTS,
    except: { ...OWN_NAMES, unfitted: 'It learns nothing, and needs no fit.' },
  },
  ...[false, true].map((scale) => ({
    name: `TableVectorizer${scale ? ' with scale' : ''}`,
    create: (options) => new TableVectorizer({ scale, ...options }),
    changes: { columns: { plan: 'drop', active: 'keep' }, scale: !scale },
    roles: ['transformer'],
    data: fromCustomers(
      (row) => ({ ...row, id: null }),
      (row) => ({ ...row, seats: 1e200, plan: '?' }),
      { seats: 'x' },
    ),
    except: OWN_NAMES,
  })),
  {
    name: 'MultipleLinearRegression',
    create: (options) => new MultipleLinearRegression(options),
    changes: {
      solver: 'gradient-descent',
      stepsize: 1e-4,
      learningRateMethod: LearningRateMethod.Xu(0.5),
      fitIntercept: false,
      iterations: 7,
      convergenceThreshold: 0,
    },
    roles: [...REGRESSOR, 'streaming'],
  },
  { name: 'Ridge', create: (options) => new Ridge(options), changes: PENALTY, roles: REGRESSOR },
  { name: 'Lasso', create: (options) => new Lasso(options), changes: PENALTY, roles: REGRESSOR },
  {
    name: 'ElasticNet',
    create: (options) => new ElasticNet(options),
    changes: { ...PENALTY, l1Ratio: 0.9 },
    roles: REGRESSOR,
  },
  {
    name: 'GeneralizedLinearModel',
    create: (options) => new GeneralizedLinearModel(options),
    changes: {
      family: 'poisson',
      link: 'sqrt',
      regularization: 0.3,
      fitIntercept: true,
      ...STOPPING,
    },
    roles: REGRESSOR,
  },
  {
    name: 'LogisticRegression',
    create: (options) => new LogisticRegression(options),
    changes: {
      regularization: 0.3,
      l1Ratio: 0.5,
      classWeight: { 1: 2 },
      classes: [0, 1, 2, 3],
      fitIntercept: false,
      ...STOPPING,
    },
    roles: [...CLASSIFIER, 'streaming'],
  },
  {
    name: 'SVM',
    // The cancelling check fits once for each round, of which the unscaled blobs take hundreds.
    create: (options) => new SVM({ convergenceThreshold: 0.01, regularization: 10, ...options }),
    changes: {
      regularization: 0.3,
      localIterations: 9,
      blocks: 2,
      stepsize: 0.5,
      aggregation: 'average',
      fitIntercept: false,
      thresholdValue: 1,
      outputDecisionFunction: true,
      classWeight: 'balanced',
      seed: 9,
      ...STOPPING,
    },
    roles: CLASSIFIER,
    except: { offset: 'The intercept is a feature, and is penalised like the weights.' },
  },
  {
    name: 'KNN',
    create: (options) => new KNN(options),
    changes: SEARCH,
    roles: ['predictor'],
    read: (neighbors) => neighbors.map(({ index, distance }) => [index, distance]),
    except: {
      weights: 'It gives rows by their index, so a row is found once whatever its weight.',
    },
  },
  {
    name: 'KNNClassifier',
    create: (options) => new KNNClassifier(options),
    changes: { ...SEARCH, weighting: 'distance' },
    roles: ['predictor', 'supervised', 'classifier'],
  },
  {
    name: 'KNNRegressor',
    create: (options) => new KNNRegressor(options),
    changes: { ...SEARCH, weighting: 'distance' },
    roles: ['predictor', 'supervised', 'regressor'],
  },
  {
    name: 'StochasticOutlierSelection',
    create: (options) => new StochasticOutlierSelection(options),
    changes: { perplexity: 4, errorTolerance: 0.1, iterations: 7, distanceMetric: 'manhattan' },
    roles: ['scorer'],
    except: {
      batch: 'It scores only the rows of its fit.',
      weights: 'It refuses weights.',
      long: 'It takes at most 50,000 rows.',
    },
  },
  {
    name: 'ALS',
    create: (options) => new ALS({ iterations: 20, ...options }),
    changes: {
      numFactors: 3,
      lambda: 0.9,
      iterations: 7,
      biases: false,
      shrinkage: 1,
      implicit: true,
      alpha: 4,
      nonNegative: true,
      solver: 'exact',
      coldStart: 'nan',
      blocks: 100,
      temporaryPath: 'tmp',
      seed: 9,
    },
    roles: ['predictor', 'iterative'],
    data: {
      x: ratings(12, 12).slice(0, 60),
      other: ratings(12, 12, 0.5, 1).slice(0, 45),
      spoil: ([user, item]) => [user, item, 1e40],
      broken: [0, 0, NaN],
      long: () => ratings(600, 300, 0.4),
    },
    except: { offset: 'Ids are not amounts.' },
  },
  {
    name: 'DecisionTreeClassifier',
    create: (options) => new DecisionTreeClassifier(options),
    changes: { ...TREE, classWeight: 'balanced' },
    roles: ['predictor', 'supervised', 'classifier', 'gaps'],
  },
  {
    name: 'DecisionTreeRegressor',
    create: (options) => new DecisionTreeRegressor(options),
    changes: TREE,
    roles: ['predictor', 'supervised', 'regressor', 'gaps'],
  },
  {
    name: 'RandomForestClassifier',
    create: (options) => new RandomForestClassifier({ trees: 16, ...options }),
    changes: { ...TREE, trees: 3, classWeight: 'balanced' },
    roles: ['predictor', 'supervised', 'classifier', 'gaps'],
    except: BAGGED,
  },
  {
    name: 'RandomForestRegressor',
    create: (options) => new RandomForestRegressor({ trees: 3, ...options }),
    changes: { ...TREE, trees: 2 },
    roles: ['predictor', 'supervised', 'regressor', 'gaps'],
    except: BAGGED,
  },
  ...['exact', 'randomized'].map((solver) => ({
    name: `PCA with the ${solver} solver`,
    create: (options) => new PCA({ components: 1, solver, ...options }),
    changes: AXES,
    roles: ['transformer', 'streaming'],
  })),
  {
    name: 'TruncatedSVD',
    create: (options) => new TruncatedSVD(options),
    changes: AXES,
    roles: ['transformer'],
    except: { offset: 'It does not centre the rows.' },
  },
  {
    name: 'LatentDirichletAllocation',
    create: (options) => new LatentDirichletAllocation({ topics: 3, iterations: 4, ...options }),
    changes: { topics: 2, iterations: 7, documentPrior: 0.5, topicPrior: 0.1, seed: 9 },
    roles: ['transformer', 'iterative', 'streaming'],
    data: {
      x: topics(60, 12, 3),
      other: topics(45, 12, 3, 1),
      spoil: (row) => row.map(() => 1e100),
      broken: Array(12).fill(-1),
      long: () => topics(9000, 60, 3),
    },
    except: OWN_NAMES,
  },
  {
    name: 'ExpressionFeatures',
    create: (options) =>
      new ExpressionFeatures({ features: { both: 'x0 - x0^2 / 3' }, ...options }),
    changes: { features: { gap: 'a - c' }, inputNames: ['a', 'b', 'c'], keepInput: false },
    roles: ['transformer', 'streaming'],
    except: { offset: 'Powers change with an offset.' },
  },
  {
    name: 'Pipeline',
    create: () => pipeline(new StandardScaler({ center: true }), new KMeans({ k: 3 })),
    roles: ['transformer', 'predictor', 'clusterer', 'streaming'],
  },
  {
    name: "a user's transformer",
    create: (options) => new Shrink(options),
    types: [Shrink],
    roles: ['transformer'],
    except: { offset: 'It divides by the largest value.' },
  },
  {
    name: "a user's predictor",
    create: () => new FirstColumn(),
    types: [FirstColumn],
    roles: ['predictor', 'supervised'],
    except: { long: 'It scans all training rows for each prediction.' },
  },
];
