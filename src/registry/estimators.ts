import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show } from '../base/show.js';
import { KMeans } from '../cluster/kmeans.js';
import { LatentDirichletAllocation } from '../decomposition/latent-dirichlet-allocation.js';
import { PCA } from '../decomposition/pca.js';
import { TruncatedSVD } from '../decomposition/truncated-svd.js';
import type { AnyEstimator, Estimator } from '../estimator/interfaces.js';
import { Pipeline } from '../estimator/pipeline.js';
import { loadWith, typeOf } from '../estimator/saved-form.js';
import type { EstimatorClass, LoadOptions } from '../estimator/saved-form.js';
import { GeneralizedLinearModel } from '../linear/generalized-linear-model.js';
import { LogisticRegression } from '../linear/logistic-regression.js';
import { MultipleLinearRegression } from '../linear/multiple-linear-regression.js';
import { ElasticNet, Lasso, Ridge } from '../linear/penalized.js';
import { SVM } from '../linear/svm.js';
import { KNNClassifier } from '../neighbors/knn-classifier.js';
import { KNNRegressor } from '../neighbors/knn-regressor.js';
import { KNN } from '../neighbors/knn.js';
import { StochasticOutlierSelection } from '../neighbors/stochastic-outlier-selection.js';
import { FormulaFeatures } from '../preprocessing/formula-features.js';
import { Imputer } from '../preprocessing/imputer.js';
import { MinMaxScaler } from '../preprocessing/min-max-scaler.js';
import { Normalizer } from '../preprocessing/normalizer.js';
import { OneHotEncoder } from '../preprocessing/one-hot-encoder.js';
import { PolynomialFeatures } from '../preprocessing/polynomial-features.js';
import { StandardScaler } from '../preprocessing/standard-scaler.js';
import { ALS } from '../recommendation/als.js';
import { TableVectorizer } from '../tables/table-vectorizer.js';
import { CountVectorizer } from '../text/count-vectorizer.js';
import { FeatureHasher } from '../text/feature-hasher.js';
import { TfidfVectorizer } from '../text/tfidf-vectorizer.js';
import { DecisionTreeClassifier, RandomForestClassifier } from '../trees/classifiers.js';
import { DecisionTreeRegressor, RandomForestRegressor } from '../trees/regressors.js';

/** Every built-in estimator. */
export const ESTIMATORS: readonly EstimatorClass[] = [
  KMeans,
  MinMaxScaler,
  Normalizer,
  PolynomialFeatures,
  StandardScaler,
  Imputer,
  OneHotEncoder,
  CountVectorizer,
  TfidfVectorizer,
  FeatureHasher,
  TableVectorizer,
  MultipleLinearRegression,
  Ridge,
  Lasso,
  ElasticNet,
  LogisticRegression,
  GeneralizedLinearModel,
  SVM,
  KNN,
  KNNClassifier,
  KNNRegressor,
  StochasticOutlierSelection,
  ALS,
  DecisionTreeClassifier,
  DecisionTreeRegressor,
  RandomForestClassifier,
  RandomForestRegressor,
  PCA,
  TruncatedSVD,
  LatentDirichletAllocation,
  FormulaFeatures,
  Pipeline,
];

const isEstimatorClass = (value: unknown): boolean =>
  typeof value === 'function' && 'fromJSON' in value;

const LOAD_OPTIONS = {
  types: /* @__PURE__ */ option.custom(
    'an array of estimator classes',
    (value) => Array.isArray(value) && value.every(isEstimatorClass),
  ),
};

/**
 * Loads any estimator or pipeline from the text of `JSON.stringify` or the object of `toJSON`. It
 * checks the form, and runs no code from it. The type argument says what you expect, and is not
 * checked; `KMeans.fromJSON` and its like do check.
 *
 * @example
 * ```ts
 * const text = JSON.stringify(KMeans.fromCentroids([[0], [10]]));
 * console.log(fromJSON<KMeans>(text).predictOne([9])); // 1
 * ```
 */
export function fromJSON<Model extends AnyEstimator = Estimator>(
  saved: string | object,
  options?: LoadOptions,
): Model {
  const { types = [] } = checkOptions(LOAD_OPTIONS, options, 'fromJSON') as LoadOptions;
  checkNames(types);
  return loadWith(saved, [...types, ...ESTIMATORS], 'fromJSON') as Model;
}

/** Of two classes of one name, the first would load the models of both. */
function checkNames(types: readonly EstimatorClass[]): void {
  const names = [...new Set(types)].map(typeOf);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated === undefined) return;
  const problem = `types has two classes that are saved as ${show(repeated)}`;
  throw invalidOption('fromJSON', `${problem}. Give each a static type of its own.`);
}
