import type { OptionsInput } from '../base/option.js';
import type { MatrixInput } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import type { Matrix } from '../data/matrix.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { CoreEstimator } from './core-estimator.js';
import { readNames } from './feature-names.js';
import type { FitOptions } from './fit-options.js';
import type { Fit } from './fit.js';
import type { AnyEstimator, TargetInput, Transformer } from './interfaces.js';
import { chain } from './pipeline.js';
import type { ChainedAs, Pipeline, StepsOf } from './pipeline.js';

/** An estimator that turns one matrix into another, and can start a pipeline. */
export abstract class CoreTransformer<
  Options extends object,
  State,
  Output extends Matrix = Matrix,
  Input = MatrixInput,
>
  extends CoreEstimator<Options, State, Input>
  implements Transformer<Input, Output, Options>
{
  /** One new row for each row of `x`. */
  transform(x: Input): Output {
    return this.use('transform', x, (rows, fit, who) => this.output(rows, fit, who));
  }

  /** `fit`, then `transform` of the same rows, which are read only once. */
  fitTransform(x: Input, y?: TargetInput): Output;
  /** The same with fit options, and no targets. */
  fitTransform(x: Input, fitOptions?: FitOptions<OptionsInput<Options>>): Output;
  /** The same with both. */
  fitTransform(
    x: Input,
    y: TargetInput | undefined,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): Output;
  fitTransform(x: Input, ...rest: unknown[]): Output {
    return this.runFit('fitTransform', x, rest, true) as Output;
  }

  /** The names of the output's columns. Those of the input default to a table's own, or `x0`, `x1` and so on. */
  featureNames(inputNames?: readonly string[]): string[] {
    const [fit, who] = [this.requireFit('featureNames'), this.who('featureNames')];
    const names = readNames(inputNames ?? fit.schema?.names, fit.columns, who);
    return this.nameOutput?.(names, fit, who) ?? names;
  }

  /** A pipeline of this transformer and another. */
  chainTransformer<Next extends AnyEstimator>(
    next: ChainedAs<'transform', Output, Next>,
  ): Pipeline<readonly [...StepsOf<this>, Next]> {
    return chain([this], next, 'transform');
  }

  /** A pipeline of this transformer and a predictor. */
  chainPredictor<Last extends AnyEstimator>(
    last: ChainedAs<'predict', Output, Last>,
  ): Pipeline<readonly [...StepsOf<this>, Last]> {
    return chain([this], last, 'predict');
  }

  /**
   * The transformation itself, of rows that have been checked.
   * @internal
   */
  protected abstract transformRows(x: Rows, fit: Fit<Options, State>, who: string): Solver<Rows>;

  /**
   * The names of the output, where they are not those of the input.
   * @internal
   */
  protected nameOutput?(names: string[], fit: Fit<Options, State>, who: string): string[];

  /** @internal */
  protected override *output(x: Rows, fit: Fit<Options, State>, who: string): Solver<Output> {
    return toMatrix(yield* this.transformRows(x, fit, who)) as Output;
  }
}
