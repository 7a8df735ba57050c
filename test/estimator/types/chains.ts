// Compiled by types.test.js. A line that must not compile ends in `// error: <part of the message>`.
import {
  BasePredictor,
  BaseTransformer,
  fromJSON,
  KMeans,
  option,
  Pipeline,
  pipeline,
  PolynomialFeatures,
  MinMaxScaler,
  Normalizer,
  StandardScaler,
} from 'fitkit';
import type { DenseMatrix, Estimator, Matrix, Predictor, SavedModel, Transformer } from 'fitkit';
import { loadModel, saveModel } from 'fitkit/node';
import { matrix } from 'mathjs';
import { Matrix as MlMatrix } from 'ml-matrix';

class Clip extends BaseTransformer<{ limit: number }> {
  static override readonly declaredOptions = { limit: option.number({ default: 3 }) };
  protected apply(x: Matrix, _state: undefined, { limit }: { limit: number }): number[][] {
    return x.to2DArray().map((row) => row.map((value) => Math.min(value, limit)));
  }
}

class Majority extends BasePredictor<object, string, string> {
  protected learn(_x: Matrix, y: ArrayLike<string>): string {
    return y[0];
  }
  protected apply(x: Matrix, label: string): string[] {
    return new Array<string>(x.rows).fill(label);
  }
}

declare const words: {
  options: object;
  fitted: boolean;
  fit(x: string[]): unknown;
  transform(x: string[]): Matrix;
  clone(): typeof words;
  toJSON(): SavedModel;
};

const x = [[1, 2]];
const model = pipeline(new StandardScaler(), new Clip({ limit: 2 }), new KMeans({ k: 1 })).fit(x);
const chained = new StandardScaler().chainTransformer(new Clip()).chainPredictor(new Majority());

export const labels: number[] = model.predict(x);
export const label: number = model.predictOne(Float32Array.of(1, 2));
export const distances: DenseMatrix = model.transform(x);
export const centroids: number[][] = model.clone().steps[2].centroids;
export const names: string[] = chained.fit(x, ['a']).predict(x);
export const prepared: string[] = pipeline(
  new MinMaxScaler(),
  new PolynomialFeatures(),
  new Normalizer(),
).featureNames();
export const means: number[] = chained.steps[0].means;
export const fromText: number[] = pipeline(words, new KMeans()).fit(['a']).predict(['b']);
export const nested: number[] = pipeline(pipeline(new Clip()), model).predict(x);
export const transformers: Transformer[] = [
  new StandardScaler(),
  new Clip(),
  new KMeans(),
  pipeline(new Clip()),
];
export const predictors: Predictor[] = [new KMeans(), new Majority(), model, chained];
export const estimators: Estimator[] = [...transformers, ...predictors];
export const loaded: KMeans[] = [
  KMeans.fromJSON(''),
  fromJSON<KMeans>(''),
  await loadModel<KMeans>(''),
];
export const unknown: Pipeline[] = [
  Pipeline.fromJSON(''),
  await loadModel<Pipeline>(''),
  model,
  chained,
];
export const answers: unknown[] = [
  ...unknown[0].predict(x),
  unknown[0].predictOne({ a: 1 }),
  unknown[0].predictOne('text'),
];
export const mark: number = unknown[0].fit(x, [1]).score(x, [1]);
export const width: number = unknown[0].transform(x).columns;

for (const one of [new KMeans(), model]) one.fit(x, [1]).predict(x);
for (const one of [new StandardScaler(), new MinMaxScaler()]) one.fitTransform(x);
pipeline(...transformers)
  .fit(x)
  .transform(x);
export const afterMany: number[] = pipeline(...transformers, new KMeans())
  .fit(x)
  .predict(x);
await saveModel(model, 'model.json');
await model.fitAsync(x, {
  signal: AbortSignal.timeout(1),
  parameters: [{ std: 2 }, undefined, { k: 2 }],
});
new KMeans({ distanceMetric: (a, b) => a[0] - b[0] }).fit(matrix(x)).predict(new MlMatrix(x));
fromJSON('', { types: [Clip, Majority] });

pipeline(new Majority(), new KMeans()); // error: Nothing can follow a predictor
pipeline(new Clip(), new Majority(), new Clip()); // error: Nothing can follow a predictor
chained.chainPredictor(new KMeans()); // error: Nothing can follow a predictor
pipeline(new StandardScaler(), words); // error: cannot take the output of the step before it
pipeline(new StandardScaler(), words, new KMeans()); // error: cannot take the output
new StandardScaler().chainTransformer(words); // error: cannot take the output of the step before it
new StandardScaler().chainPredictor(new Clip()); // error: This step has no predict
pipeline(new StandardScaler()).predict(x); // error: The last step of this pipeline has no predict
pipeline(pipeline(new Majority()), new Clip()); // error: Nothing can follow a predictor
new KMeans({ nClusters: 3 }); // error: 'nClusters' does not exist
new KMeans().fit([0, 1, 2]); // error: MatrixInput
model.fit(x, { parameters: [{ k: 2 }] }); // error: 'k' does not exist
