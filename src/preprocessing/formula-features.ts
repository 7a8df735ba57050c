// ExpressionFeatures without its parser, so that a saved one loads and runs without mathjs.
import { isRecord } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { option, wrongValue } from '../base/option.js';
import type { OptionDeclaration, OptionDeclarations } from '../base/option.js';
import { show, showCount } from '../base/show.js';
import { inSteps, now } from '../base/steps.js';
import { allocateDense, appendColumns } from '../data/convert.js';
import { valueAt } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { NAMES_OPTION } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import type { Fit, InputShape, Training } from '../estimator/fit.js';
import { StreamingTransformer } from '../estimator/streaming-transformer.js';
import { checkFormula, compileFormula, CONSTANTS, variablesOf } from '../formats/formula.js';
import type { FormulaTree } from '../formats/formula.js';

/** The options of `ExpressionFeatures`. */
export interface ExpressionFeaturesOptions {
  /** The formula of each new column, by its name. */
  features: Readonly<Record<string, string>>;
  /** The names by which formulas know the columns of the input. By default a table's own, or `x0`, `x1` and so on. */
  inputNames?: readonly string[];
  /** Whether the input's columns come first in the output. Default true. */
  keepInput: boolean;
}

type Options = ExpressionFeaturesOptions;
type Features = Options['features'];

/** The trees of each `features` object that has been checked, in the order of its keys. */
const TREES = new WeakMap<object, FormulaTree[]>();

function withTrees(
  entries: readonly (readonly [name: string, text: string, tree: FormulaTree])[],
): Features {
  const features = Object.freeze(Object.fromEntries(entries.map(([name, text]) => [name, text])));
  const trees = new Map(entries.map(([name, , tree]) => [name, tree]));
  TREES.set(
    features,
    Object.keys(features).map((name) => trees.get(name) as FormulaTree),
  );
  return features;
}

const treesOf = (features: Features): FormulaTree[] => TREES.get(features) as FormulaTree[];

function loadFeature(entry: unknown): [string, string, FormulaTree] {
  const [name, text, tree] = entry as unknown[];
  if (typeof name !== 'string' || typeof text !== 'string')
    throw new Error('a feature has no name');
  return [
    name,
    text,
    checkFormula(tree, undefined, (problem) => new Error(`a formula: ${problem}`)),
  ];
}

/** The declarations, given a way to read a formula's text. */
export function declareFeatures(
  parse: (text: string, who: string) => FormulaTree,
): OptionDeclarations<Options> {
  const features: OptionDeclaration<Features, unknown> = {
    default: withTrees([]),
    check(value, name, who) {
      if (TREES.has(value as object)) return value as Features;
      if (
        !isRecord(value) ||
        value instanceof Map ||
        !Object.values(value).every((text) => typeof text === 'string')
      ) {
        throw wrongValue(who, name, "formulas by name, as in { bmi: 'kg / m^2' }", value);
      }
      const entries = Object.entries(value as Features);
      return withTrees(
        entries.map(([key, text]) => [key, text, parse(text, `${who}: ${show(key)}`)]),
      );
    },
    save: (value) => Object.entries(value).map((entry, i) => [...entry, treesOf(value)[i]]),
    load: (saved) => withTrees((saved as unknown[]).map(loadFeature)),
  };
  return {
    features,
    inputNames: NAMES_OPTION,
    keepInput: option.boolean({ default: true }),
  };
}

/** Adds columns that are formulas of the others. Make one with `ExpressionFeatures`. */
export class FormulaFeatures extends StreamingTransformer<Options, null> {
  static override readonly type: string = 'ExpressionFeatures';

  static override readonly declaredOptions: OptionDeclarations<Options> = declareFeatures(
    (_, who) => {
      throw invalidOption(
        who,
        "a new formula must be parsed. Use ExpressionFeatures from 'fitkit/expression'.",
      );
    },
  );

  /** Sets {@link ExpressionFeaturesOptions.features}. */
  setFeatures(features: Features): this {
    return this.set('features', features);
  }

  /** Sets {@link ExpressionFeaturesOptions.inputNames}. */
  setInputNames(inputNames: readonly string[]): this {
    return this.set('inputNames', inputNames);
  }

  /** Sets {@link ExpressionFeaturesOptions.keepInput}. */
  setKeepInput(keepInput: boolean): this {
    return this.set('keepInput', keepInput);
  }

  /** The names of the output's columns. Those of the input default to `inputNames`. */
  override featureNames(inputNames?: readonly string[]): string[] {
    return super.featureNames(inputNames ?? this.requireFit('featureNames').options.inputNames);
  }

  /** @internal */
  protected solve({ options, data, schema, who }: Training<Options, null>): Solver<null> {
    findVariables(options, { schema, columns: data.columns }, who);
    return now(null);
  }

  /** @internal */
  protected *transformRows(
    x: Rows,
    { options, schema }: Fit<Options, null>,
    who: string,
  ): Solver<Rows> {
    const places = findVariables(options, { schema, columns: x.columns }, who);
    const formulas = treesOf(options.features).map((tree) =>
      compileFormula(tree, [...places.keys()]),
    );
    const [columns, values] = [[...places.values()], new Float64Array(places.size)];
    const made = allocateDense(x.rows, formulas.length, who);
    yield* inSteps(x.rows, 20 * formulas.length, (from, to) => {
      for (let row = from; row < to; row++) {
        for (let v = 0; v < values.length; v++) values[v] = valueAt(x, row, columns[v]);
        for (let f = 0; f < formulas.length; f++) {
          const value = (made.values[row * formulas.length + f] = formulas[f](values));
          if (Number.isFinite(value)) continue;
          const problem = `the feature ${show(Object.keys(options.features)[f])} is ${value} for x[${row}]`;
          throw invalidInput(
            who,
            `${problem}. Guard the formula, as in log(max(a, 1)), or leave the row out.`,
          );
        }
      }
    });
    return options.keepInput ? yield* appendColumns(x, made, who) : made;
  }

  /** @internal */
  protected override nameOutput(names: string[], { options }: Fit<Options, null>): string[] {
    return (options.keepInput ? names : []).concat(Object.keys(options.features));
  }
}

/** The column of each variable that the formulas use. */
function findVariables(
  options: Options,
  { schema, columns }: InputShape,
  who: string,
): Map<string, number> {
  const { features, inputNames = schema?.names } = options;
  if (inputNames && inputNames.length !== columns) {
    const problem = `x has ${showCount(columns, 'column')}, but inputNames has ${inputNames.length}`;
    throw invalidInput(who, `${problem}. Give one name for each.`);
  }
  const places = treesOf(features)
    .flatMap(variablesOf)
    .filter((name) => inputNames?.includes(name) === true || !Object.hasOwn(CONSTANTS, name))
    .map((name): [string, number] => {
      const isByPlace = !options.inputNames && !inputNames?.includes(name);
      const column = isByPlace
        ? Number(/^x(0|[1-9]\d*)$/.exec(name)?.[1])
        : (inputNames?.indexOf(name) as number);
      if (column >= 0 && column < columns) return [name, column];
      const known =
        inputNames?.slice(0, 20).join(', ') ??
        `x0 to x${columns - 1}, unless inputNames names them`;
      throw invalidOption(
        who,
        `a formula uses ${show(name)}, which is no column. They are ${known}.`,
      );
    });
  return new Map(places);
}
