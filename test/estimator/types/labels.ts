// Compiled by types.test.js. A line that must not compile ends in `// error: <part of the message>`.
import { crossValidate, kFoldSplit, Lasso, LBFGS, LogisticRegression, parseLibSVM } from 'fitkit';
import { DecisionTreeClassifier, KNNClassifier, KNNRegressor, RandomForestRegressor } from 'fitkit';
import { KMeans, pipeline, Ridge, StandardScaler, SVM } from 'fitkit';
import type { Dataset, Predictor, SupervisedPredictor } from 'fitkit';
import { ExpressionFeatures, expressionDistance, expressionLoss } from 'fitkit/expression';

type Species = 'setosa' | 'virginica';
declare const y: Species[];
declare const data: Dataset;
const x = [[1, 2]];
const chain = pipeline(new StandardScaler(), new SVM());

export const inferred: Species[] = new SVM().setSeed(1).fit(x, y).predict(x);
export const stated: Species = new SVM<Species>().predictOne([1]);
export const classes: Species[] = new LogisticRegression().fit(x, y, { threads: 1 }).classes;
export const later: boolean[] = (await new LogisticRegression().fitAsync(x, [true])).predict(x);
export const typed: number[] = new SVM().fit(x, new Int32Array(1)).predict(x);
export const piped: Species[] = chain.fit(x, y).predict(x);
export const one: Species = (await chain.fitAsync(x, y)).predictOne([1]);
export const chained: Species[] = new StandardScaler()
  .chainPredictor(new SVM())
  .fit(x, y)
  .predict(x);
export const scores: number[] = new SVM({ outputDecisionFunction: true }).fit(x, y).predict(x);
export const reset: number = new SVM<Species>().setOutputDecisionFunction(true).predictOne([1]);
export const raw: number[] = pipeline(new SVM({ outputDecisionFunction: true }))
  .fit(x, y)
  .predict(x);
export const amounts: number[] = pipeline(new StandardScaler(), new Ridge()).fit(x, [1]).predict(x);
export const given: Lasso = Lasso.fromWeights({ weights: [1] }, { regularization: 1 });
export const all: Predictor[] = [new SVM(), new LogisticRegression(), new Ridge(), chain];
export const copied: number[] = new SVM<Species>()
  .clone({ outputDecisionFunction: true })
  .predict(x);
export const pairs: [Species, Species][] = chain.fit(x, y).evaluate(x, y);
export const atOnce: Species[] = chain.fitPredict(x, y);
export const nested: Species[] = pipeline(new StandardScaler(), chain).fit(x, y).predict(x);
export const supervised: SupervisedPredictor[] = [
  new SVM(),
  new LogisticRegression(),
  new Ridge(),
  new KNNClassifier(),
  new KNNRegressor(),
  new DecisionTreeClassifier(),
  new RandomForestRegressor(),
  chain,
];
export const marks: number[] = supervised.map((model) => model.fit(x, y).score(x, y));

for (const model of supervised)
  crossValidate(pipeline(new StandardScaler(), model), kFoldSplit({ x, y }, 2));
chain.fit(data.x, data.y).decisionFunction(x);
crossValidate(chain, kFoldSplit(parseLibSVM(''), 2));
for (const model of [new SVM(), new LogisticRegression(), new Ridge(), chain]) model.fit(x, [1]);
new LBFGS({ lossFunction: expressionLoss('p') }).optimize(x, [1]).weights.map(Math.abs);
pipeline(new ExpressionFeatures(), new KMeans({ distanceMetric: expressionDistance('a') }));

export const wrong: number[] = chain.fit(x, y).predict(x); // error: 'Species[]' is not assignable
supervised.push(new KMeans()); // error: evaluate, score
new SVM<Species>().fit(x, [1]); // error: 'number' is not assignable to type 'Species'
chain.predictProbabilities(x); // error: has no predictProbabilities
pipeline(new SVM(), new StandardScaler()); // error: Nothing can follow a predictor
