// The models that `fitkit train` knows, and how each is scored.
import { FitkitError } from '../base/errors.js';
import { show } from '../base/show.js';
import { suggest } from '../base/suggest.js';
import { KMeans } from '../cluster/kmeans.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { GeneralizedLinearModel } from '../linear/generalized-linear-model.js';
import { LogisticRegression } from '../linear/logistic-regression.js';
import { MultipleLinearRegression } from '../linear/multiple-linear-regression.js';
import { ElasticNet, Lasso, Ridge } from '../linear/penalized.js';
import { SVM } from '../linear/svm.js';
import { accuracy, f1, precision, recall } from '../metrics/classification.js';
import { logLoss, rocAuc } from '../metrics/probabilities.js';
import { ndcgAtK } from '../metrics/ranking.js';
import { meanAbsoluteError, r2, rootMeanSquaredError } from '../metrics/regression.js';
import { KNNClassifier } from '../neighbors/knn-classifier.js';
import { KNNRegressor } from '../neighbors/knn-regressor.js';
import { ALS } from '../recommendation/als.js';
import type { AnyMetric } from '../selection/score-part.js';
import { DecisionTreeClassifier, RandomForestClassifier } from '../trees/classifiers.js';
import { DecisionTreeRegressor, RandomForestRegressor } from '../trees/regressors.js';

export interface ModelKind {
  readonly create: { new (options: object): AnyEstimator; readonly type: string };
  readonly role: 'classifier' | 'regressor' | 'clusterer' | 'recommender';
  readonly alias?: string;
}

export const MODELS: ReadonlyMap<string, ModelKind> = new Map<string, ModelKind>([
  ['logistic-regression', { create: LogisticRegression, role: 'classifier', alias: 'logistic' }],
  ['svm', { create: SVM, role: 'classifier' }],
  ['knn-classifier', { create: KNNClassifier, role: 'classifier', alias: 'knn' }],
  ['tree-classifier', { create: DecisionTreeClassifier, role: 'classifier', alias: 'tree' }],
  ['forest-classifier', { create: RandomForestClassifier, role: 'classifier', alias: 'forest' }],
  ['linear-regression', { create: MultipleLinearRegression, role: 'regressor', alias: 'linear' }],
  ['ridge', { create: Ridge, role: 'regressor' }],
  ['lasso', { create: Lasso, role: 'regressor' }],
  ['elastic-net', { create: ElasticNet, role: 'regressor' }],
  ['glm', { create: GeneralizedLinearModel, role: 'regressor' }],
  ['knn-regressor', { create: KNNRegressor, role: 'regressor' }],
  ['tree-regressor', { create: DecisionTreeRegressor, role: 'regressor' }],
  ['forest-regressor', { create: RandomForestRegressor, role: 'regressor' }],
  ['kmeans', { create: KMeans, role: 'clusterer' }],
  ['als', { create: ALS, role: 'recommender' }],
]);

export const SCORES: Readonly<Record<string, AnyMetric>> = {
  accuracy,
  precision,
  recall,
  f1,
  'roc-auc': rocAuc,
  'log-loss': logLoss,
  r2,
  rmse: rootMeanSquaredError,
  mae: meanAbsoluteError,
  ndcg: ndcgAtK(10),
};

/** The score of a model, unless the user names one. A clusterer's cost is no metric. */
export function usualScore({ role }: ModelKind, { options }: AnyEstimator): string {
  if (role === 'recommender')
    return 'implicit' in options && options.implicit === true ? 'ndcg' : 'rmse';
  return { classifier: 'accuracy', regressor: 'r2', clusterer: 'cost' }[role];
}

/** A model by its name here, or by that of its class. */
export function findModel(given: string): ModelKind {
  const simplify = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  for (const [name, kind] of MODELS) {
    if ([name, kind.create.type, kind.alias ?? name].map(simplify).includes(simplify(given)))
      return kind;
  }
  const names = [...MODELS.keys()];
  const meant = suggest(given, names);
  const hint = meant === undefined ? '' : ` Did you mean ${meant}?`;
  throw new FitkitError(
    'invalid-option',
    `There is no model ${show(given)}.${hint} The models are ${names.join(', ')}.`,
  );
}
