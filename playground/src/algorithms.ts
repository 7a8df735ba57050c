// The algorithms on offer, with the few options of each that matter most.

export type Task = 'clustering' | 'classification' | 'regression';

export type OptionValue = number | string | boolean;

/** An option that takes one of `choices`, the first by default, or else a number. */
export interface Field {
  readonly name: string;
  readonly label: string;
  readonly choices?: readonly OptionValue[];
  /** What fitkit takes if the field is left empty. */
  readonly usual?: string;
  /** What the field starts with. */
  readonly start?: number;
}

export interface Algorithm {
  /** The name of its class in fitkit. */
  readonly type: AlgorithmType;
  readonly title: string;
  readonly task: Task;
  readonly fields: readonly Field[];
  /** A forest needs no scaling, and has importances in the place of a loss. */
  readonly isForest?: boolean;
}

export type AlgorithmType =
  | 'KMeans'
  | 'LogisticRegression'
  | 'SVM'
  | 'KNNClassifier'
  | 'RandomForestClassifier'
  | 'MultipleLinearRegression'
  | 'Lasso'
  | 'KNNRegressor'
  | 'RandomForestRegressor';

const regularization = (usual: string): Field => ({
  name: 'regularization',
  label: 'Regularisation',
  usual,
});
const iterations = (usual: string): Field => ({
  name: 'iterations',
  label: 'Most iterations',
  usual,
});

const NEIGHBOR_FIELDS = [
  { name: 'k', label: 'Neighbours', usual: '5' },
  { name: 'weighting', label: 'Weighting', choices: ['uniform', 'distance'] },
];

const FOREST_FIELDS = [
  { name: 'trees', label: 'Trees', usual: '100' },
  { name: 'maxDepth', label: 'Greatest depth', usual: 'none' },
];

export const ALGORITHMS: readonly Algorithm[] = [
  {
    type: 'LogisticRegression',
    title: 'Logistic regression',
    task: 'classification',
    fields: [regularization('1 / rows'), iterations('10000')],
  },
  {
    type: 'SVM',
    title: 'Support vector machine',
    task: 'classification',
    fields: [regularization('1 / rows'), iterations('1000')],
  },
  {
    type: 'KNNClassifier',
    title: 'Nearest-neighbour classifier',
    task: 'classification',
    fields: NEIGHBOR_FIELDS,
  },
  {
    type: 'RandomForestClassifier',
    title: 'Random forest classifier',
    task: 'classification',
    fields: FOREST_FIELDS,
    isForest: true,
  },
  {
    type: 'MultipleLinearRegression',
    title: 'Linear regression',
    task: 'regression',
    fields: [{ name: 'solver', label: 'Solver', choices: ['auto', 'gradient-descent'] }],
  },
  { type: 'Lasso', title: 'Lasso', task: 'regression', fields: [regularization('0.01')] },
  {
    type: 'KNNRegressor',
    title: 'Nearest-neighbour regressor',
    task: 'regression',
    fields: NEIGHBOR_FIELDS,
  },
  {
    type: 'RandomForestRegressor',
    title: 'Random forest regressor',
    task: 'regression',
    fields: FOREST_FIELDS,
    isForest: true,
  },
  {
    type: 'KMeans',
    title: 'k-means',
    task: 'clustering',
    fields: [
      { name: 'k', label: 'Clusters', start: 3 },
      iterations('300'),
      { name: 'init', label: 'Start', choices: ['kmeans++', 'kmeans||', 'random'] },
      { name: 'refine', label: 'Refine the start', choices: [true, false] },
    ],
  },
];
