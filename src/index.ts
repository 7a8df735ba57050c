/**
 * Estimators, pipelines, matrices, metrics and model selection. This entry runs in Node and in browsers.
 * @module fitkit
 */
export type { CountOrShare } from './base/count-or-share.js';
export { FitkitError } from './base/errors.js';
export type { ErrorCode } from './base/errors.js';
export { option } from './base/option.js';
export type { OptionDeclaration, OptionDeclarations, OptionsInput } from './base/option.js';

export type { CellValue, ColumnType } from './data/columns.js';
export type { Dataset } from './data/dataset.js';
export { DenseMatrix } from './data/dense-matrix.js';
export type { MatrixInput, RowInput, Vector } from './data/input.js';
export type { Label } from './data/labels.js';
export type { Matrix } from './data/matrix.js';
export type { TableRecord } from './data/read-table.js';
export { SparseMatrix } from './data/sparse-matrix.js';
export type { SparseParts } from './data/sparse-parts.js';
export { Table } from './data/table.js';
export type { DatasetOptions, TableDataset, TableInput } from './data/table.js';

export type { CsvFormat, CsvOptions } from './formats/csv-options.js';
export { parseLibSVM } from './reading/libsvm.js';
export type { LibSVMDataset, LibSVMOptions } from './reading/libsvm.js';
export { parseCsv } from './reading/parse-csv.js';
export type { Source } from './storage/feed.js';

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
export type { DistanceInput } from './distance/metric-option.js';
export type { DistanceFunction, DistanceName } from './distance/metric.js';
export { pairwiseDistances } from './distance/pairwise.js';

export { adjustedRandIndex } from './metrics/adjusted-rand-index.js';
export { accuracy, f1, precision, recall } from './metrics/classification.js';
export type { AverageOptions, LabelMetric } from './metrics/classification.js';
export { logLoss, rocAuc } from './metrics/probabilities.js';
export type { ClassValues, LogLossOptions, RocAucOptions } from './metrics/probabilities.js';
export { ndcgAtK, precisionAtK } from './metrics/ranking.js';
export type { RankingMetric } from './metrics/ranking.js';
export {
  meanAbsoluteError,
  meanSquaredError,
  r2,
  rootMeanSquaredError,
} from './metrics/regression.js';
export type { NumberMetric } from './metrics/regression.js';
export { classificationReport, confusionMatrix } from './metrics/reports.js';
export type { ClassificationReport, ClassScores, ConfusionMatrix } from './metrics/reports.js';
export { defineMetric } from './metrics/scoring-metric.js';
export type {
  ClassOptions,
  MetricNeed,
  MetricOptions,
  ScoringMetric,
} from './metrics/scoring-metric.js';
export { silhouette } from './metrics/silhouette.js';
export type { SilhouetteOptions } from './metrics/silhouette.js';

export type { FamilyName, LinkName } from './optimization/families.js';
export { LearningRateMethod } from './optimization/learning-rate.js';
export { HingeLoss, LogisticLoss, SquaredLoss } from './optimization/losses.js';
export type { LossFunction } from './optimization/point-loss.js';

export { BaseEstimator, BasePredictor, BaseTransformer } from './estimator/base-classes.js';
export type { LearnContext } from './estimator/base-classes.js';
export type { AsyncRunOptions, RunOptions } from './estimator/compute.js';
export type { AsyncFitOptions, FitOptions } from './estimator/fit-options.js';
export type {
  AnyEstimator,
  Estimator,
  Predictor,
  SupervisedPredictor,
  TargetInput,
  Transformer,
} from './estimator/interfaces.js';
export { Pipeline, pipeline } from './estimator/pipeline.js';
export type { StepList } from './estimator/pipeline-types.js';
export type { EstimatorClass, LoadOptions, SavedModel } from './estimator/saved-form.js';

export { Imputer } from './preprocessing/imputer.js';
export type { ImputerOptions, MatrixWithGaps } from './preprocessing/imputer.js';
export { MinMaxScaler } from './preprocessing/min-max-scaler.js';
export type { MinMaxScalerOptions } from './preprocessing/min-max-scaler.js';
export { Normalizer } from './preprocessing/normalizer.js';
export type { NormalizerOptions } from './preprocessing/normalizer.js';
export { OneHotEncoder } from './preprocessing/one-hot-encoder.js';
export type { CellsInput, OneHotEncoderOptions } from './preprocessing/one-hot-encoder.js';
export { PolynomialFeatures } from './preprocessing/polynomial-features.js';
export type { PolynomialFeaturesOptions } from './preprocessing/polynomial-features.js';
export { StandardScaler } from './preprocessing/standard-scaler.js';
export type { StandardScalerOptions } from './preprocessing/standard-scaler.js';

export { CountVectorizer } from './text/count-vectorizer.js';
export { FeatureHasher } from './text/feature-hasher.js';
export type { FeatureHasherOptions } from './text/feature-hasher.js';
export type { TermOptions } from './text/terms.js';
export type { DocumentsInput } from './text/text-transformer.js';
export { TfidfVectorizer } from './text/tfidf-vectorizer.js';
export type { TfidfVectorizerOptions } from './text/tfidf-vectorizer.js';
export type { CountVectorizerOptions } from './text/vocabulary.js';

export type { ColumnChoices } from './tables/columns-option.js';
export { TableVectorizer } from './tables/table-vectorizer.js';
export type { TableVectorizerOptions } from './tables/table-vectorizer.js';
export type { Treatment } from './tables/treatments.js';

export { KMeans } from './cluster/kmeans.js';
export type { InitName, KMeansOptions } from './cluster/kmeans-options.js';

export type { ClassifierOptions, ClassifierWeights } from './linear/classifier.js';
export { GeneralizedLinearModel } from './linear/generalized-linear-model.js';
export type { GeneralizedLinearModelOptions } from './linear/generalized-solver.js';
export { LogisticRegression } from './linear/logistic-regression.js';
export type { LogisticRegressionOptions } from './linear/logistic-solver.js';
export { MultipleLinearRegression } from './linear/multiple-linear-regression.js';
export type { MultipleLinearRegressionOptions } from './linear/multiple-linear-regression.js';
export type { OptimizerOptions, Optimum } from './linear/optimizer.js';
export {
  GradientDescentL1,
  GradientDescentL2,
  LBFGS,
  SimpleGradientDescent as SimpleGradient,
  SimpleGradientDescent,
} from './linear/optimizers.js';
export type { GradientDescentOptions, LBFGSOptions } from './linear/optimizers.js';
export { ElasticNet, Lasso, Ridge } from './linear/penalized.js';
export type { ElasticNetOptions, PenalizedOptions } from './linear/penalized.js';
export type { RegressionWeights } from './linear/regressor.js';
export type {
  Coefficient,
  GeneralizedSummary,
  RegressionSummary,
  SummaryOptions,
} from './linear/summary.js';
export type { SVMOptions } from './linear/svm-solver.js';
export { SVM } from './linear/svm.js';
export type { ClassWeight } from './linear/targets.js';

export { KNN } from './neighbors/knn.js';
export { KNNClassifier } from './neighbors/knn-classifier.js';
export { KNNRegressor } from './neighbors/knn-regressor.js';
export type { Neighbor, SearchedNeighbors } from './neighbors/neighbor-lists.js';
export type { KNNOptions, NeighborSearchOptions } from './neighbors/neighbors-model.js';
export { QuadTree } from './neighbors/quad-tree.js';
export type { QuadTreeNode, QuadTreeOptions } from './neighbors/quad-tree.js';
export { StochasticOutlierSelection } from './neighbors/stochastic-outlier-selection.js';
export type { StochasticOutlierSelectionOptions } from './neighbors/stochastic-outlier-selection.js';
export type { KNNVotingOptions } from './neighbors/voting-model.js';

export { ALS } from './recommendation/als.js';
export type { RecommendAllOptions, UserRecommendations } from './recommendation/als.js';
export type { ALSOptions } from './recommendation/als-options.js';
export type { UserRatings } from './recommendation/fold-in.js';
export type { Id } from './recommendation/ids.js';
export type { Recommendation } from './recommendation/rankings.js';
export type { RatingsInput } from './recommendation/read-ratings.js';

export { DecisionTreeClassifier, RandomForestClassifier } from './trees/classifiers.js';
export type { TreeClassifier } from './trees/classifiers.js';
export { DecisionTreeRegressor, RandomForestRegressor } from './trees/regressors.js';
export type { RulesOptions } from './trees/rules.js';
export type { RowWithGaps } from './trees/tree-model.js';
export type {
  ForestClassifierOptions,
  ForestOptions,
  TreeClassifierOptions,
  TreeOptions,
} from './trees/tree-options.js';

export {
  covariance,
  covarianceAsync,
  gramian,
  gramianAsync,
  svd,
  svdAsync,
} from './decomposition/algebra.js';
export type { Svd, SvdOptions, WeightedOptions } from './decomposition/algebra.js';
export type { AxesOptions } from './decomposition/axes-model.js';
export type { AxesSolverOptions } from './decomposition/axes-solver.js';
export { LatentDirichletAllocation } from './decomposition/latent-dirichlet-allocation.js';
export type { TopTerm } from './decomposition/latent-dirichlet-allocation.js';
export { PCA } from './decomposition/pca.js';
export type { LatentDirichletAllocationOptions } from './decomposition/topic-solver.js';
export { TruncatedSVD } from './decomposition/truncated-svd.js';

export { chiSquaredTest } from './analysis/chi-squared-test.js';
export type { ChiSquaredOptions } from './analysis/chi-squared-test.js';
export { correlation, correlationAsync } from './analysis/correlation.js';
export type { CorrelationOptions } from './analysis/correlation.js';
export { describe, describeAsync } from './analysis/describe.js';
export type { ColumnSummary, Describable, DescribeOptions } from './analysis/describe.js';
export { kolmogorovSmirnovTest } from './analysis/kolmogorov-smirnov-test.js';
export type { TestResult, TestResultWithFreedom } from './analysis/samples.js';
export { tTest } from './analysis/t-test.js';
export type { TTestOptions } from './analysis/t-test.js';

export type { Grid, NumberRange, ParametersIn, SearchSpace } from './selection/candidates.js';
export { chooseK } from './selection/choose-k.js';
export type { ChooseKOptions, KResult } from './selection/choose-k.js';
export type { Candidate, SearchResult } from './selection/compare.js';
export { crossValidate, crossValidateAsync } from './selection/cross-validate.js';
export type { Validation, ValidationOptions } from './selection/cross-validate.js';
export { fitStream } from './selection/fit-stream.js';
export type { Batches, BatchScore, StreamOptions } from './selection/fit-stream.js';
export type { Split } from './selection/folds.js';
export type { AnyMetric } from './selection/score-part.js';
export {
  gridSearch,
  gridSearchAsync,
  randomSearch,
  randomSearchAsync,
} from './selection/search.js';
export type { RandomSearchOptions } from './selection/search.js';
export type { SplitOptions } from './selection/split-options.js';
export type { Splittable } from './selection/splittable.js';
/** Splits arrays, matrices and datasets. Each function is also exported by itself. */
export * as Splitter from './selection/splitter.js';
export * from './selection/splitter.js';

export { fromJSON } from './registry/estimators.js';
