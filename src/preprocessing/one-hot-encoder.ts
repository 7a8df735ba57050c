import { allocate, isRecord, sumOf } from '../base/arrays.js';
import { countIn, countOrShareOption } from '../base/count-or-share.js';
import type { CountOrShare } from '../base/count-or-share.js';
import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { show } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import { cellOf, COLUMN_TYPES, NO_WORDS, printCell, showPlace } from '../data/columns.js';
import type { CellValue, Columns, ColumnType } from '../data/columns.js';
import type { MatrixInput } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import type { SparseMatrix } from '../data/sparse-matrix.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { readNames } from '../estimator/feature-names.js';
import type { Fit } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { TableTransformer } from '../estimator/table-transformer.js';
import type { TableTraining } from '../estimator/table-transformer.js';
import { checkCounted } from '../statistics/counts.js';
import { categoriesTask, chooseCategories, placerOf, widthOf } from './categories.js';
import type { Categories, Key } from './categories.js';

/** The options of {@link OneHotEncoder}. */
export interface OneHotEncoderOptions {
  /** Whether a value that the fit has not seen gives all zeros, the default, or an error. It needs no new fit. */
  unknown: 'ignore' | 'error';
  /** A category of fewer rows is rare. A column's rare ones share one output column. Default 1. */
  minFrequency: CountOrShare;
  /** The most output columns for one input column, that of the rare categories included. */
  maxCategories?: number;
}

/** A table, a matrix, or an array of rows of any cells. */
export type CellsInput = MatrixInput | readonly (readonly (CellValue | undefined)[])[];

type Options = OneHotEncoderOptions;

interface State {
  readonly columns: readonly Categories[];
}

/**
 * Turns categories into numbers. A gap is a category.
 *
 * **Objective.** Each category of each column gets a column of its own, which is 1 in its rows and 0 in
 * the others. The rare categories of a column share one.
 *
 * **Cost.** A fit is one pass over the cells, and keeps each different value. A transform takes a look-up
 * for each cell, and its sparse output stores one value for each.
 *
 * @example
 * ```ts
 * const encoded = new OneHotEncoder().fitTransform([['red'], ['blue']]);
 * console.log(encoded.to2DArray()); // [ [ 0, 1 ], [ 1, 0 ] ]
 * ```
 */
export class OneHotEncoder extends TableTransformer<CellsInput, Options, State, SparseMatrix> {
  static override readonly type: string = 'OneHotEncoder';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    unknown: option.oneOf(['ignore', 'error'], { default: 'ignore', live: true }),
    minFrequency: countOrShareOption(1),
    maxCategories: option.integer({ min: 1 }),
  };

  /** For each input column, the categories that have an output column each: sorted, with a gap last. */
  get categories(): CellValue[][] {
    return this.requireFit('categories').state.columns.map((own) => listKeys(own, own.common));
  }

  /** For each input column, those that share the output column after them. */
  get rareCategories(): CellValue[][] {
    return this.requireFit('rareCategories').state.columns.map((own) => listKeys(own, own.rare));
  }

  /** Sets {@link OneHotEncoderOptions.unknown}. */
  setUnknown(unknown: Options['unknown']): this {
    return this.set('unknown', unknown);
  }

  /** Sets {@link OneHotEncoderOptions.minFrequency}. */
  setMinFrequency(minFrequency: CountOrShare): this {
    return this.set('minFrequency', minFrequency);
  }

  /** Sets {@link OneHotEncoderOptions.maxCategories}. */
  setMaxCategories(maxCategories: number): this {
    return this.set('maxCategories', maxCategories);
  }

  /** The names of the output's columns, such as `plan_pro`, `plan_(missing)` and `plan_(rare)`. */
  featureNames(inputNames?: readonly string[]): string[] {
    const { state, schema, columns } = this.requireFit('featureNames');
    const names = readNames(inputNames ?? schema?.names, columns, this.who('featureNames'));
    return state.columns.flatMap((own, j) => {
      const words = listKeys(own, own.common).map((cell) =>
        cell === null ? '(missing)' : printCell(cell),
      );
      return [...words, ...(own.rare.length > 0 ? ['(rare)'] : [])].map(
        (word) => `${names[j]}_${word}`,
      );
    });
  }

  /** @internal */
  protected *solve({ tables, options, who }: TableTraining<Options>): Solver<State> {
    const { minFrequency, maxCategories = Infinity } = options;
    const columns = (yield* pass(tables, categoriesTask, undefined)).map((counts, j) => {
      checkCounted(
        counts,
        who,
        `values in ${show(tables.names[j])}`,
        'Leave the column out, or use FeatureHasher.',
      );
      // Weights may be below 1, and by default no category is rare.
      const least = minFrequency === 1 ? 0 : countIn(minFrequency, sumOf([...counts.values()]));
      return chooseCategories(counts, tables.types[j], least, maxCategories);
    });
    return { columns };
  }

  /** @internal */
  protected *transformTable(
    table: Columns,
    { state, options }: Fit<Options, State>,
    who: string,
  ): Solver<Rows> {
    const placers = table.columns.map((column, j) => placerOf(state.columns[j], column));
    const widths = state.columns.map(widthOf);
    const indices = allocate(Int32Array, table.rows * widths.length, `${who}: the output`);
    const offsets = allocate(Int32Array, table.rows + 1);
    let count = 0;
    yield* inSteps(table.rows, 8 * widths.length, (from, to) => {
      for (let row = from; row < to; offsets[++row] = count) {
        for (let j = 0, first = 0; j < widths.length; first += widths[j++]) {
          const place = placers[j](table.columns[j].values[row]);
          if (place >= 0) indices[count++] = first + place;
          else if (options.unknown === 'error')
            throw invalidInput(who, describeUnknown(table, row, j));
        }
      }
    });
    const values = allocate(Float64Array, count).fill(1);
    return {
      rows: table.rows,
      columns: sumOf(widths),
      values,
      indices: indices.subarray(0, count),
      offsets,
    };
  }

  /** @internal */
  protected override stateShape(_options: unknown, columns: number): StateShape<State> {
    return {
      columns: (list) =>
        Array.isArray(list) && list.length === columns && list.every(areCategories),
    };
  }
}

function listKeys({ type }: Categories, keys: readonly Key[]): CellValue[] {
  return keys.map((key) =>
    typeof key === 'string' ? key : cellOf({ type, words: NO_WORDS }, key),
  );
}

function describeUnknown({ columns, names }: Columns, row: number, j: number): string {
  const cell = cellOf(columns[j], columns[j].values[row]);
  const value = show(cell instanceof Date ? printCell(cell) : cell);
  return `${showPlace('x', row, names[j])} is ${value}, which the fit has not seen. Set unknown to 'ignore' to allow that.`;
}

function areCategories(value: unknown): boolean {
  if (!isRecord(value) || !COLUMN_TYPES.includes(value.type as ColumnType)) return false;
  const isKey = (key: unknown): boolean =>
    Number.isNaN(key) || typeof key === (value.type === 'text' ? 'string' : 'number');
  const areKeys = (list: unknown): boolean => Array.isArray(list) && list.every(isKey);
  return (
    areKeys(value.common) && areKeys(value.rare) && widthOf(value as unknown as Categories) > 0
  );
}
