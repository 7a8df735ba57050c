import { toPlainArray, toPlainRows } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import type { MatrixInput, RowInput, Vector } from '../data/input.js';
import { areSortedLabels } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import type { StateShape } from '../estimator/state-shape.js';
import { accuracy } from '../metrics/classification.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import { LinearModel, readParameters } from './linear-model.js';
import { linearShape, untrainedState } from './linear-state.js';
import type { LinearState } from './linear-state.js';
import { predictRow } from './predictions.js';
import { areClasses } from './targets.js';
import type { ClassWeight } from './targets.js';

/** The options that linear classifiers share. */
export interface ClassifierOptions {
  /** Whether there is an intercept. Default true. */
  fitIntercept: boolean;
  /** A factor on the weight of each class's rows, as in `{ fraud: 10 }`, or `'balanced'`. */
  classWeight?: ClassWeight;
}

/** The weights and the intercepts of a classifier. */
export interface ClassifierWeights<L extends Label> {
  /** One row for two classes, pointing to the second, and otherwise a row for each. */
  readonly weights: Vector | readonly Vector[];
  /** One for each row of weights. By default 0. */
  readonly intercept?: number | Vector;
  /** The classes, sorted. By default 0, 1 and so on; for an SVM of two, −1 and 1. */
  readonly classes?: readonly L[];
}

export interface ClassifierState extends LinearState {
  readonly classes: readonly Label[];
}

/** Two classes need only one row of weights. */
export function countOutputs(classes: readonly unknown[]): number {
  return classes.length === 2 ? 1 : classes.length;
}

/** A linear model that predicts classes. `L` is the type of its labels, and `P` of its predictions. */
export abstract class LinearClassifier<
  Options extends ClassifierOptions,
  State extends ClassifierState,
  L extends Label,
  P,
> extends LinearModel<Options, State> {
  /** The classes, sorted. */
  get classes(): L[] {
    return this.requireFit('classes').state.classes.slice() as L[];
  }

  /** One row for two classes, pointing to the second, and otherwise a row for each class. */
  get weights(): number[][] {
    return this.#parameterRows('weights').map((row) => row.slice(1));
  }

  /** The intercept of each row of weights. */
  get intercept(): number[] {
    return this.#parameterRows('intercept').map((row) => row[0]);
  }

  /** Sets {@link ClassifierOptions.classWeight}. */
  setClassWeight(classWeight: ClassWeight): this {
    return this.set('classWeight', classWeight);
  }

  /** For each row, w·x + b for each row of weights. */
  decisionFunction(x: MatrixInput): number[][] {
    return this.mapScores('decisionFunction', [x], (scores) => toPlainArray(scores));
  }

  /** The class of each row: that with the highest score, the first in a tie. */
  predict(x: MatrixInput): P[] {
    return this.mapScores('predict', [x], this.predictor('predict'));
  }

  /** The prediction for a single row. */
  predictOne(row: RowInput): P {
    const { parameters, classes } = this.requireFit('predictOne').state;
    const values = this.readOne('predictOne', row);
    const scores = new Float64Array(countOutputs(classes));
    for (let k = 0; k < scores.length; k++) scores[k] = predictRow(values, parameters, k);
    return this.predictor('predictOne')(scores);
  }

  /** A pair of truth and prediction for each row. */
  evaluate<Truth extends Label>(x: MatrixInput, y: ArrayLike<Truth>): [Truth, P][] {
    return this.mapScores('evaluate', [x, y], this.predictor('evaluate')).map((said, row) => [
      y[row],
      said,
    ]);
  }

  /** The accuracy: the share of the rows whose class is predicted rightly. */
  score(x: MatrixInput, y: ArrayLike<Label>, options?: MetricOptions): number {
    const { classes } = this.requireFit('score').state;
    return accuracy(y, this.mapScores('score', [x, y], this.labeller('score')), {
      ...options,
      classes,
    });
  }

  /**
   * What makes a prediction of one row's scores.
   * @internal
   */
  protected predictor(method: string): (scores: Float64Array) => P {
    return this.labeller(method) as (scores: Float64Array) => P;
  }

  /**
   * What makes a label of them. With two classes, the second needs a score above `threshold`.
   * @internal
   */
  protected labeller(method: string, threshold = 0): (scores: Float64Array) => Label {
    const { classes } = this.requireFit(method).state;
    return (scores) =>
      classes[scores.length === 1 ? Number(scores[0] > threshold) : placeOfGreatest(scores)];
  }

  /**
   * Calls `make` with each row's scores, in an array that is reused.
   * @internal
   */
  protected mapScores<Result>(
    method: string,
    [x, ...targets]: [unknown] | [unknown, unknown],
    make: (scores: Float64Array) => Result,
  ): Result[] {
    const all = this.predictRaw(method, x, ...targets);
    const scores = new Float64Array(countOutputs(this.requireFit(method).state.classes));
    const results = new Array<Result>(all.length / scores.length);
    for (let row = 0, at = 0; row < results.length; row++) {
      for (let k = 0; k < scores.length; k++) scores[k] = all[at++];
      results[row] = make(scores);
    }
    return results;
  }

  /**
   * Makes the model fitted, with weights that were found elsewhere.
   * @internal
   */
  protected adoptWeights(given: ClassifierWeights<Label>, pair: readonly Label[]): this {
    const who = this.who('fromWeights');
    const { parameters, columns } = readParameters(given, who);
    const outputs = parameters.length / (columns + 1);
    const { classes = outputs === 1 ? pair : Array.from({ length: outputs }, (_, k) => k) } = given;
    if (areSorted(classes) && countOutputs(classes) === outputs) {
      return this.adopt(columns, {
        ...untrainedState(parameters),
        classes: Array.from(classes),
      } as never);
    }
    const cure =
      'Give sorted, different labels: two for one row of weights, and otherwise one for each row.';
    throw invalidInput(who, `classes do not suit weights of ${outputs} x ${columns}. ${cure}`);
  }

  #parameterRows(member: string): number[][] {
    const { state, columns } = this.requireFit(member);
    return toPlainRows(state.parameters, countOutputs(state.classes), columns + 1);
  }
}

export function placeOfGreatest(scores: Float64Array): number {
  let best = 0;
  for (let k = 1; k < scores.length; k++) if (scores[k] > scores[best]) best = k;
  return best;
}

function areSorted(classes: unknown): boolean {
  return areClasses(classes) && areSortedLabels(Array.from(classes));
}

/** The shape of a loaded classifier, whose size depends on its own classes. */
export function classifierShape(
  columns: number,
  { classes }: Record<string, unknown>,
): StateShape<ClassifierState> {
  return {
    classes: areSorted,
    ...linearShape(columns, areClasses(classes) ? countOutputs(classes) : 1),
  };
}
