import { isRecord, sumOf } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { show } from '../base/show.js';
import { lacksColumn, matchNames, sliceColumn } from '../data/columns.js';
import type { Columns, Schema } from '../data/columns.js';
import type { Matrix } from '../data/matrix.js';
import type { Rows } from '../data/rows.js';
import { sideBySide } from '../data/side-by-side.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Fit } from '../estimator/fit.js';
import type { EstimatorClass } from '../estimator/saved-form.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { TableTransformer } from '../estimator/table-transformer.js';
import type { TableTraining } from '../estimator/table-transformer.js';
import type { CellsInput } from '../preprocessing/one-hot-encoder.js';
import { meanOf } from '../statistics/filled-values.js';
import { applyTreatment, namesOf } from './apply-treatment.js';
import { columnsOption, loadStep } from './columns-option.js';
import type { ColumnChoices } from './columns-option.js';
import { profileTask } from './profile-task.js';
import type { Profile } from './profile-task.js';
import {
  chooseTreatment,
  isNamedAsId,
  looksNumeric,
  SAMPLE_ROWS,
  TREATMENTS,
} from './treatments.js';
import type { Treated, Treatment } from './treatments.js';

/** The options of {@link TableVectorizer}. */
export interface TableVectorizerOptions {
  /** What to do with some columns, in the place of what would be chosen. A fit uses copies. */
  columns?: ColumnChoices;
  /**
   * Whether numbers, and the years of dates, get mean 0 and deviation 1. Default false. Unlike a scaler
   * after it, this leaves the columns of 0 and 1 alone, so a rare category or gap does not outweigh the rest.
   */
  scale: boolean;
}

type Options = TableVectorizerOptions;
type Choice = ColumnChoices[string] | undefined;

interface State {
  /** Every column of the training data, dropped ones too. */
  readonly treated: readonly Treated[];
  /** How many columns come of each that is not dropped. */
  readonly widths: Float64Array;
  readonly isSparse: boolean;
}

/** The output is sparse if it is wider than this, and its first rows are less full than that. */
const WIDEST_DENSE = 100;
const FULLEST_SPARSE = 0.25;
const TRIAL_ROWS = 64;

/**
 * Turns a table into a matrix, with a treatment for each column that suits what it holds: numbers,
 * booleans, dates, categories or free text, with or without gaps. Ids and empty columns are dropped.
 *
 * **Objective.** Numbers stay as they are, unless `scale` standardises them, and booleans become 0 and 1. A date becomes the years from
 * the mean date, and a sine and a cosine of its place in the year, the week and, if there are times, the
 * day. A gap in any of those is filled with the mean, or with zeros in a date, and a further column marks
 * the gaps if the fit has met one. Categories go through a `OneHotEncoder` of up to 100 columns, and free
 * text through a `TfidfVectorizer` of up to 5,000.
 *
 * **Cost.** A fit reads the table once, keeping up to 5,000 values of a column to choose its treatment,
 * and then fits a step on each column of categories or text. That and a transform take time about in
 * proportion to the cells and their text. The output is rows × its width, unless it is sparse: it is so
 * if it is over 100 columns wide and less than a quarter full.
 *
 * @example
 * ```ts
 * const vectorizer = new TableVectorizer().fit([
 *   { plan: 'pro', seats: 12 },
 *   { plan: 'free', seats: null },
 * ]);
 * console.log(vectorizer.treatments); // { plan: 'category', seats: 'number' }
 * console.log(vectorizer.transform([{ plan: 'pro', seats: 3 }]).to2DArray()); // [ [ 0, 1, 3, 0 ] ]
 * ```
 */
export class TableVectorizer extends TableTransformer<CellsInput, Options, State, Matrix> {
  static override readonly type: string = 'TableVectorizer';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    columns: columnsOption,
    scale: option.boolean({ default: false }),
  };

  /** What is done with each column. One that is dropped need not be there when predicting. */
  get treatments(): Record<string, Treatment> {
    const { treated } = this.requireFit('treatments').state;
    return Object.fromEntries(treated.map(({ name, treatment }) => [name, treatment]));
  }

  /** Sets {@link TableVectorizerOptions.columns}. */
  setColumns(columns: ColumnChoices): this {
    return this.set('columns', columns);
  }

  /** Sets {@link TableVectorizerOptions.scale}. */
  setScale(scale: boolean): this {
    return this.set('scale', scale);
  }

  /** The names of the output's columns. */
  featureNames(): string[] {
    const { treated, widths } = this.requireFit('featureNames').state;
    return treated.filter(isUsed).flatMap((own, j) => namesOf(own, widths[j]));
  }

  /** @internal */
  protected *solve(training: TableTraining<Options>): Solver<State> {
    const { tables, who } = training;
    const choices = matchChoices(training);
    const sampled = tables.names.map(
      (name, j) => !choices[j] && (tables.types[j] === 'text' || isNamedAsId(name)),
    );
    const profiles = yield* pass(tables, profileTask, {
      every: Math.ceil(tables.rows / SAMPLE_ROWS),
      sampled,
      scale: training.options.scale,
    });
    const treated: Treated[] = [];
    for (const [j, profile] of profiles.entries())
      treated.push(yield* treat(training, j, profile, choices[j]));
    const used = treated.filter(isUsed);
    if (used.length === 0) {
      throw invalidInput(
        who,
        'every column is empty, an id, or dropped. Say what to do with one in the option columns.',
      );
    }
    const first = (yield* tables.first()).filter((_, j) => isUsed(treated[j]));
    const parts = yield* applyAll(
      used,
      first.map((column) => sliceColumn(column, 0, TRIAL_ROWS)),
      who,
    );
    const widths = Float64Array.from(parts, (part) => part.columns);
    const fullness = sumOf(parts.map((part) => part.values.length / part.rows)) / sumOf(widths);
    return { treated, widths, isSparse: sumOf(widths) > WIDEST_DENSE && fullness < FULLEST_SPARSE };
  }

  /** @internal */
  protected *transformTable(
    table: Columns,
    { state }: Fit<Options, State>,
    who: string,
  ): Solver<Rows> {
    return yield* sideBySide(
      yield* applyAll(state.treated.filter(isUsed), table.columns, who),
      state.isSparse,
      who,
    );
  }

  /** @internal */
  protected override neededOf({ names, types }: Schema, { treated }: State): Schema {
    const isNeeded = (_: unknown, j: number): boolean => isUsed(treated[j]);
    return { names: names.filter(isNeeded), types: types.filter(isNeeded) };
  }

  /** @internal */
  protected override saveState(state: State): unknown {
    return {
      ...state,
      treated: state.treated.map(({ step, ...own }) => ({ ...own, step: step?.toJSON() ?? null })),
    };
  }

  /** @internal */
  protected override loadState(saved: unknown, types: readonly EstimatorClass[]): State {
    const state = saved as State;
    const treated = state.treated.map((own) => ({
      ...own,
      step: own.step ? loadStep(own.step, types) : undefined,
    }));
    if (treated.some(({ step }) => step?.fitted === false))
      throw new Error('the step of a column is not fitted');
    return { ...state, treated };
  }

  /** @internal */
  protected override stateShape(_options: unknown, columns: number): StateShape<State> {
    return {
      treated: (list) =>
        Array.isArray(list) && list.every(isTreated) && list.filter(isUsed).length === columns,
      widths: member.numbers(columns, Number.isInteger),
      isSparse: member.boolean,
    };
  }
}

const isUsed = ({ treatment }: Treated): boolean => treatment !== 'drop';

function isTreated(value: unknown): value is Treated {
  if (!isRecord(value) || !TREATMENTS.includes(value.treatment as Treatment)) return false;
  const takesStep = ['category', 'text', 'custom'].includes(value.treatment as string);
  const areFlags = member.boolean(value.marksGaps) && member.boolean(value.hasTimes);
  return (
    typeof value.name === 'string' &&
    Number.isFinite(value.mean) &&
    (value.deviation === undefined || (member.amount(value.deviation) && value.deviation !== 0)) &&
    areFlags &&
    takesStep === isRecord(value.step)
  );
}

function matchChoices({
  tables: { names },
  options: { columns = {} },
  who,
}: TableTraining<Options>): Choice[] {
  const [named, choices] = [Object.entries(columns), names.map((): Choice => undefined)];
  matchNames(names, Object.keys(columns)).forEach((j, i) => {
    if (j < 0) throw invalidOption(who, `columns: x ${lacksColumn(named[i][0], names)}`);
    choices[j] = named[i][1];
  });
  return choices;
}

/** Settles the treatment of column `j`, and learns what that needs. */
function* treat(
  training: TableTraining<Options>,
  j: number,
  profile: Profile,
  choice: Choice,
): Solver<Treated> {
  const [name, type] = [training.tables.names[j], training.tables.types[j]];
  const chosen = choice === undefined ? chooseTreatment(name, type, profile) : followChoice(choice);
  checkColumn(name, chosen.treatment, profile, training);
  if (chosen.step) yield* training.fitOn(chosen.step, j);
  const isFilled = ['number', 'boolean', 'date'].includes(chosen.treatment);
  const spread = isFilled && chosen.treatment !== 'boolean' ? profile.moments : undefined;
  return {
    name,
    ...chosen,
    mean: isFilled ? meanOf(profile.tally) : 0,
    ...(spread && { deviation: spread.deviation || 1 }),
    marksGaps: isFilled && profile.hasGaps,
    hasTimes: chosen.treatment === 'date' && profile.hasTimes,
  };
}

function followChoice(choice: NonNullable<Choice>): Pick<Treated, 'treatment' | 'step'> {
  return typeof choice === 'string'
    ? { treatment: choice }
    : { treatment: 'custom', step: choice.clone() };
}

function checkColumn(
  name: string,
  treatment: Treatment,
  profile: Profile,
  { who, warn }: TableTraining<Options>,
): void {
  const [column, { least, greatest }] = [`the column ${show(name)}`, profile.tally];
  if (looksNumeric(profile) && !isNamedAsId(name)) {
    const fate = treatment === 'drop' ? 'dropped' : 'taken as categories';
    const cure = 'Convert them, or name it in the option columns.';
    warn(`${column} has numbers as strings, and is ${fate}. ${cure}`);
  }
  if (treatment === 'number' && ![least, greatest].every(Number.isFinite))
    throw invalidInput(who, `${column} has an infinite value. Replace it, or make it a gap.`);
}

function* applyAll(
  used: readonly Treated[],
  columns: Columns['columns'],
  who: string,
): Solver<Rows[]> {
  const parts: Rows[] = [];
  for (const [j, treated] of used.entries())
    parts.push(yield* applyTreatment(treated, columns[j], who));
  return parts;
}
