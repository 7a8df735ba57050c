import { isList } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { createRandom } from '../base/random.js';
import { showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import { isDataset } from '../data/dataset.js';
import { encodeLabels, isFraction } from '../data/labels.js';
import type { EncodedLabels, Label } from '../data/labels.js';
import { checkOnePerRow } from '../data/row-values.js';
import { dealRows } from './deal.js';

/** How rows are shared out. */
export interface SplitOptions {
  /** The seed of the shuffle. Default 0. */
  readonly seed?: number | undefined;
  /** Whether the sizes are exact, as by default, or each row draws its part, as in FlinkML. */
  readonly precise?: boolean | undefined;
  /** Gives each part its share of each class: `true` for a dataset's `y`, or a label for each row. */
  readonly stratify?: boolean | ArrayLike<Label> | undefined;
  /** A group for each row, such as its patient. No group is divided, so sizes are approximate. */
  readonly groups?: ArrayLike<Label> | undefined;
}

/** One call of the Splitter. */
export interface SplitCall {
  readonly who: string;
  readonly data: unknown;
  readonly rows: number;
  readonly weights: readonly number[];
  readonly options: unknown;
}

/** Checks the options, and returns the part of each row. */
export function assignParts({ who, data, rows, weights, options }: SplitCall): Int32Array {
  const own = isDataset(data) ? data.groups : undefined;
  const { seed = 0, precise = true, stratify = false, groups = own } = readOptions(options, who);
  if (stratify && !precise) {
    throw invalidOption(who, 'stratify needs exact sizes. Leave precise at true.');
  }
  const encode = (list: unknown, name: string): EncodedLabels => {
    checkOnePerRow(list, rows, who, name);
    return finish(encodeLabels(list, who, name));
  };
  const deal = {
    rows,
    weights,
    precise,
    strata: stratify ? encode(...strataOf(data, stratify, who)) : undefined,
    groups: groups && encode(groups, 'groups'),
  };
  const classes = deal.strata?.classes ?? [];
  if (2 * classes.length > rows && classes.some(isFraction)) {
    throw invalidInput(
      who,
      'stratify needs classes, but got amounts. Round them into a few bands.',
    );
  }
  const [found, parts] = [deal.groups?.classes.length, weights.filter(Boolean).length];
  if (found !== undefined && found < parts) {
    const problem = `${showCount(found, 'group')} cannot fill ${parts} parts`;
    throw invalidInput(who, `${problem}. Ask for fewer parts, or use smaller groups.`);
  }
  return dealRows(deal, createRandom(seed, 'split'));
}

function readOptions(options: unknown, who: string): SplitOptions {
  const declared = {
    seed: option.integer(),
    precise: option.boolean(),
    stratify: option.custom(
      'true, false or an array of labels',
      (value) => typeof value === 'boolean' || isList(value),
    ),
    groups: option.custom('an array with a group for each row', isList),
  };
  return checkOptions(declared, typeof options === 'boolean' ? { precise: options } : options, who);
}

function strataOf(
  data: unknown,
  stratify: true | ArrayLike<Label>,
  who: string,
): [unknown, string] {
  if (stratify !== true) return [stratify, 'stratify'];
  if (isDataset(data) && data.y !== undefined) return [data.y, 'data.y'];
  throw invalidOption(who, 'stratify is true, but data has no y. Pass the labels as stratify.');
}
