import type { OptionsInput } from '../base/option.js';
import type { Steps } from '../base/steps.js';
import { readUnnamed } from '../data/any-table.js';
import { selectColumns } from '../data/columns.js';
import type { Columns, Schema } from '../data/columns.js';
import { checkNotEmpty, checkWidth } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import type { Matrix } from '../data/matrix.js';
import { isTableLike, readTable } from '../data/read-table.js';
import { checkOnePerRow } from '../data/row-values.js';
import type { Rows } from '../data/rows.js';
import { toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import { solve } from '../engine/solve.js';
import { isFeed } from '../storage/feed.js';
import type { Step, TableStore } from '../storage/stores.js';
import { cutInMemory, tablesOf } from '../storage/table-blocks.js';
import type { Tables } from '../storage/table-blocks.js';
import type { FitOptions } from './fit-options.js';
import type { Fit, InputShape, Learned, Plan } from './fit.js';
import type { AnyEstimator, TargetInput, Transformer } from './interfaces.js';
import { Learner } from './learner.js';
import { planStep } from './pipeline-steps.js';
import { chain } from './pipeline.js';
import type { ChainedAs, Pipeline, StepsOf } from './pipeline.js';
import { readPlanWeights } from './read-training.js';

/** What the solver of a table starts from. */
export interface TableTraining<Options> {
  readonly who: string;
  readonly options: Readonly<Options>;
  readonly tables: Tables;
  readonly warn: (message: string) => void;
  /** Fits another estimator on a table of one of the columns, with the same targets and weights. */
  readonly fitOn: (step: AnyEstimator, place: number) => Solver<void>;
}

/** An estimator that turns columns of any type into a matrix, and can start a pipeline. */
export abstract class TableTransformer<Input, Options extends object, State, Output extends Matrix>
  extends Learner<Input, Options, State>
  implements Transformer<Input, Output, Options>
{
  /** One row of numbers for each row of `x`. */
  transform(x: Input): Output {
    const [fit, who] = [this.fitFor('transform'), this.who('transform')];
    return toMatrix(solve(this.#transform(x, fit, who))) as Output;
  }

  /** `fit`, then `transform` of the same rows. */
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

  /** @internal */
  protected abstract solve(training: TableTraining<Options>): Solver<State>;

  /**
   * The transformation itself, of the fitted columns in their order.
   * @internal
   */
  protected abstract transformTable(
    table: Columns,
    fit: Fit<Options, State>,
    who: string,
  ): Solver<Rows>;

  /**
   * The columns that `transform` will need, where that is not all of them. They then go by name alone.
   * @internal
   */
  protected neededOf?(schema: Schema, state: State): Schema;

  /**
   * Reads an input that is no table.
   * @internal
   */
  protected readUnnamed(x: unknown, who: string): Steps<Columns> {
    return readUnnamed(x, who);
  }

  /**
   * The fit that `transform` goes by.
   * @internal
   */
  protected fitFor(method: string): Fit<Options, State> {
    return this.requireFit(method);
  }

  /** @internal */
  protected *train(x: unknown, y: unknown, plan: Plan<Options, State>): Solver<Learned<State>> {
    const { who, given, options, sampleWeight } = plan;
    const store = yield* this.#store(x, who);
    checkNotEmpty({ rows: store.rows, columns: store.names.length }, who);
    if (y !== undefined) checkOnePerRow(y, store.rows, who, 'y');
    const tables = store.view(yield* readPlanWeights(plan, store.rows));
    function* fitOn(step: AnyEstimator, place: number): Solver<void> {
      const context = {
        method: plan.method,
        hasEngine: plan.hasEngine,
        sampleWeight,
        warn: plan.warn,
        report: reportNothing,
      };
      (yield* planStep(step, undefined, 'fit')(store.column(place), y, context)).commit();
    }
    const warn = (message: string): void => {
      plan.warn(`${who}: ${message}`);
    };
    const state = yield* this.solve({ who, options, tables, warn, fitOn });

    const all = { names: store.names, types: store.types };
    const needed = this.neededOf?.(all, state) ?? all;
    const schema = store.isNamed || this.neededOf ? needed : undefined;
    const fit = { given, options, state, schema, columns: needed.names.length };
    const step: Step<Columns> = {
      apply: (table) => this.transformTable(table, fit, who),
      save: () => this.saveFit(fit),
    };
    return { ...fit, output: () => store.map(needed.names, step) };
  }

  *#store(x: unknown, who: string): Solver<TableStore> {
    if (isFeed(x)) return yield* x.storeTables(who);
    return storeInMemory(yield* this.#read(x, who), isTableLike(x));
  }

  *#transform(x: unknown, fit: Fit<Options, State>, who: string): Solver<Rows> {
    const table = yield* this.#read(x, who, fit);
    checkNotEmpty({ rows: table.rows, columns: table.names.length }, who);
    checkWidth(table.names.length, fit.columns, who);
    return yield* this.transformTable(table, fit, who);
  }

  *#read(x: unknown, who: string, { schema }: Partial<InputShape> = {}): Steps<Columns> {
    if (isTableLike(x)) return yield* readTable(x, who, schema?.names);
    const table = yield* this.readUnnamed(x, who);
    return schema && this.neededOf && table.rows > 0
      ? selectColumns(table, schema.names, who)
      : table;
  }
}

function storeInMemory(table: Columns, isNamed: boolean): TableStore {
  const cut = cutInMemory(table);
  return {
    ...cut,
    isNamed,
    view: (weights) => tablesOf(cut, weights),
    column: (j) =>
      toTable({ rows: table.rows, names: [table.names[j]], columns: [table.columns[j]] }),
    *map(names, step) {
      return toMatrix(yield* step.apply(selectColumns(table, names, '')));
    },
  };
}
