import { invalidInput } from '../base/errors.js';
import { wrongValue } from '../base/option.js';
import { readVector } from '../data/input.js';
import type { Vector } from '../data/input.js';
import type { FormulaTree } from '../formats/formula.js';
import { formulaOf } from './metric.js';
import type { Metric } from './metric.js';

/** Anything that measures the distance between two rows. */
export interface DistanceMetric {
  /** A finite number of at least 0. The rows have the same length. */
  distance(a: number[], b: number[]): number;
}

/** What the built-in metrics share. Estimators know them, and run them on every core. */
export abstract class BuiltInMetric implements DistanceMetric {
  /** @internal */
  readonly metric: Metric;

  /** @internal */
  protected constructor(metric: Metric) {
    this.metric = metric;
  }

  /** The distance between two rows of finite numbers. */
  distance(a: Vector, b: Vector): number {
    const who = `${this.constructor.name}.distance`;
    const [first, second] = [readVector(a, who, 'a'), readVector(b, who, 'b')];
    if (first.length !== second.length) {
      const problem = `a has length ${first.length}, but b has length ${second.length}`;
      throw invalidInput(who, `${problem}. Pass rows of the same length.`);
    }
    return formulaOf(this.metric)(first, 0, second, 0, first.length);
  }
}

/** √Σ(aᵢ − bᵢ)², the straight-line distance. Its name is `'euclidean'`. */
export class EuclideanDistanceMetric extends BuiltInMetric {
  constructor() {
    super('euclidean');
  }
}

/** Σ(aᵢ − bᵢ)². Its name is `'squared-euclidean'`. */
export class SquaredEuclideanDistanceMetric extends BuiltInMetric {
  constructor() {
    super('squared-euclidean');
  }
}

/** Σ|aᵢ − bᵢ|. Its name is `'manhattan'`. */
export class ManhattanDistanceMetric extends BuiltInMetric {
  constructor() {
    super('manhattan');
  }
}

/** max |aᵢ − bᵢ|. Its name is `'chebyshev'`. */
export class ChebyshevDistanceMetric extends BuiltInMetric {
  constructor() {
    super('chebyshev');
  }
}

/** (Σ|aᵢ − bᵢ|ᵖ)^(1/p). Below p = 1 the triangle inequality does not hold. */
export class MinkowskiDistanceMetric extends BuiltInMetric {
  /** The power, above 0. `Infinity` gives Chebyshev's distance. */
  readonly p: number;

  constructor(p: number) {
    if (typeof p !== 'number' || !(p > 0)) {
      throw wrongValue('MinkowskiDistanceMetric', 'p', 'a number above 0', p);
    }
    super({ p });
    this.p = p;
  }
}

/** 1 − a·b / (‖a‖‖b‖). A zero vector is at distance 1 from everything. Its name is `'cosine'`. */
export class CosineDistanceMetric extends BuiltInMetric {
  constructor() {
    super('cosine');
  }
}

/** 1 − a·b / (‖a‖² + ‖b‖² − a·b). Two zero vectors are at distance 0. Its name is `'tanimoto'`. */
export class TanimotoDistanceMetric extends BuiltInMetric {
  constructor() {
    super('tanimoto');
  }
}

/** What `expressionDistance` gives: a formula of a and b, summed over the coordinates. */
export class FormulaDistanceMetric extends BuiltInMetric {
  /** @internal */
  constructor(formula: FormulaTree) {
    super({ formula });
  }
}
