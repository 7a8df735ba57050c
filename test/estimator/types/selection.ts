// Compiled by types.test.js. A line that must not compile ends in `// error: <part of the message>`.
import { accuracy, chooseK, confusionMatrix, crossValidate, defineMetric, f1, r2 } from 'fitkit';
import { gridSearch, gridSearchAsync, kFoldSplit, precisionAtK, randomSearch } from 'fitkit';
import { DenseMatrix, KMeans, Normalizer, pipeline, rocAuc, Splitter } from 'fitkit';

const x = [[1, 2]];
const data = { x: DenseMatrix.from(x), y: ['a'] };
const folds = kFoldSplit(data, 3, { stratify: true });
const texts = kFoldSplit(['a', 'b'], 2);
const model = pipeline(new Normalizer(), new KMeans());
const gap = defineMetric((a: number[], b: number[]) => a[0] - b[0], { higherIsBetter: false });
const grid = { k: [2, 3], norm: ['l1', 'l2'] } as const;

export const part: { x: DenseMatrix; y: string[] } = folds[0].training;
export const records: { id: number }[] = Splitter.trainTestSplit([{ id: 1 }]).testing;
export const bytes: Uint8Array = Splitter.randomSplit(new Uint8Array(4), 0.5, false)[1];
export const mean: number = crossValidate(model, folds, { metric: accuracy }).mean;
export const classes: string[] = confusionMatrix(['a'], ['b']).classes;
export const k: number = chooseK(x, { min: 2, max: 3, distanceMetric: 'cosine' }).k;
export const norm: 'l1' | 'l2' = gridSearch(
  ({ k, norm }) => pipeline(new Normalizer({ norm }), new KMeans({ k })),
  { k: [2, 3], norm: ['l1', 'l2'] },
  folds,
).best.parameters.norm;

crossValidate(model, kFoldSplit(x, 2));
for (const metric of [f1.with({ average: 'micro' }), rocAuc, r2, precisionAtK(3), gap]) {
  crossValidate(model, folds, { metric });
}
await gridSearchAsync(({ k }) => new KMeans({ k }), grid, folds, { signal: AbortSignal.abort() });
randomSearch(
  (parameters) => new KMeans(parameters),
  { k: { min: 2, max: 9, integer: true }, init: ['random'], decay: (random) => random() },
  folds,
);

gridSearch(({ n }) => new KMeans({ k: n }), grid, folds); // error: Property 'n' does not exist
gridSearch((p) => new KMeans({ k: p.norm }), grid, folds); // error: not assignable to type 'number
gridSearch(({ k }) => new KMeans({ k }), { k: 2 }, folds); // error: ArrayLike
crossValidate(model, texts); // error: 'string[]' is not assignable
crossValidate(model, folds, { signal: AbortSignal.abort() }); // error: 'signal' does not exist
f1([1], [1], { average: 'mean' }); // error: "macro"
r2(['a'], [1]); // error: 'string' is not assignable to type 'number'
