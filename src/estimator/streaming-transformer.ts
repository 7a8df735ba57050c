import type { OptionsInput } from '../base/option.js';
import type { MatrixInput } from '../data/input.js';
import type { Matrix } from '../data/matrix.js';
import { CoreTransformer } from './core-transformer.js';
import type { FitOptions } from './fit-options.js';
import type { TargetInput } from './interfaces.js';

/** A transformer that can also learn a batch at a time. Its solver gets the earlier state. */
export abstract class StreamingTransformer<
  Options extends object,
  State,
  Output extends Matrix = Matrix,
> extends CoreTransformer<Options, State, Output> {
  /** Learns from one more batch, with the options of the first. */
  partialFit(x: MatrixInput, fitOptions?: FitOptions<OptionsInput<Options>>): this;
  /** The same. The targets are ignored. */
  partialFit(
    x: MatrixInput,
    y: TargetInput | undefined,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): this;
  partialFit(x: MatrixInput, ...rest: unknown[]): this {
    this.runFit('partialFit', x, rest);
    return this;
  }
}
