// Compiles only if the types of the entries for every platform resolve, and are not `any`.
import { BaseTransformer, KMeans, KNN, pipeline, Splitter, StandardScaler, SVM } from 'fitkit';
import type { Engine, Matrix, Source } from 'fitkit';
import { ExpressionFeatures } from 'fitkit/expression';

const x = [[0], [1], [10], [11]];

export const classifier = pipeline(new ExpressionFeatures(), new StandardScaler(), new SVM());
export const labels: ('a' | 'b')[] = classifier.fit(x, ['a', 'a', 'b', 'b'] as const).predict(x);
export const training: number[][] = Splitter.trainTestSplit(x).training;
export const fitting = new KMeans({ k: 2 }).fitAsync(x, { signal: new AbortController().signal });

declare const seed: number | undefined;
export const unseeded = new KMeans({ seed })
  .clone({ seed })
  .fit(x, { threads: seed, parameters: { seed } });
export const split = Splitter.trainTestSplit(x, 0.5, { seed });
export const near = new KNN().fit(x).search(x, { k: seed, threads: seed });

// @ts-expect-error There is no such option.
new KMeans({ nClusters: 2 });
// @ts-expect-error A formula is text.
new ExpressionFeatures({ features: { double: 2 } });
// @ts-expect-error Internal members are hidden.
void KMeans.checksValues;
// @ts-expect-error Only fitkit makes engines.
export const engine: Engine = {};
// @ts-expect-error Only fitkit makes sources.
export const source: Source = { path: 'a.csv' };

export class Unchanged extends BaseTransformer {
  protected apply(rows: Matrix): Matrix {
    return rows;
  }
}

// @ts-expect-error This would replace an internal method, and break every fit.
export class Clashing extends Unchanged {
  train(): void {}
}
