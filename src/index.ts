/**
 * Estimators, pipelines, matrices and distances. This entry runs in Node and in browsers.
 * @module fitkit
 */
export { FitkitError } from './base/errors.js';
export type { ErrorCode } from './base/errors.js';
export { option } from './base/option.js';
export type { OptionDeclaration, OptionDeclarations } from './base/option.js';

export { DenseMatrix } from './data/dense-matrix.js';
export type { MatrixInput, Vector } from './data/input.js';
export type { Matrix } from './data/matrix.js';
export { SparseMatrix } from './data/sparse-matrix.js';
export type { SparseParts } from './data/sparse-parts.js';

export type { Engine } from './engine/engine.js';
export type { Progress } from './engine/progress.js';

export {
  ChebyshevDistanceMetric,
  CosineDistanceMetric,
  EuclideanDistanceMetric,
  ManhattanDistanceMetric,
  MinkowskiDistanceMetric,
  SquaredEuclideanDistanceMetric,
  TanimotoDistanceMetric,
} from './distance/metric-classes.js';
export type { DistanceMetric } from './distance/metric-classes.js';
export type { MetricInput } from './distance/metric-option.js';
export type { DistanceFunction, MetricName } from './distance/metric.js';
export { pairwiseDistances } from './distance/pairwise.js';

export { BaseEstimator, BasePredictor, BaseTransformer } from './estimator/base-classes.js';
export type { LearnContext } from './estimator/base-classes.js';
export type { AsyncFitOptions, FitOptions } from './estimator/fit-options.js';
export type { Estimator, Predictor, TargetInput, Transformer } from './estimator/interfaces.js';
export { Pipeline, pipeline } from './estimator/pipeline.js';
export type { EstimatorClass, LoadOptions, SavedModel } from './estimator/saved-form.js';

export { StandardScaler } from './preprocessing/standard-scaler.js';
export type { StandardScalerOptions } from './preprocessing/standard-scaler.js';

export { KMeans } from './cluster/kmeans.js';
export type { InitName, KMeansOptions } from './cluster/kmeans-options.js';

export { fromJSON } from './registry/estimators.js';
