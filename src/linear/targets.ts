// From a user's targets to the numbers that blocks carry.
import { isList, isRecord, sumOf } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclaration } from '../base/option.js';
import { show } from '../base/show.js';
import type { Steps } from '../base/steps.js';
import { checkNotAmounts, compareLabels, encodeLabels, isLabel } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import { readAmounts } from '../data/row-values.js';
import type { TargetData } from '../engine/blocks.js';
import type { Training } from '../estimator/fit.js';

/** A factor on the weight of each class's rows, or `'balanced'` to give all classes the same total. */
export type ClassWeight =
  'balanced' | Readonly<Record<string, number>> | ReadonlyMap<Label, number>;

/** Data whose targets are indices into `classes`, and whose weights include those of the classes. */
export interface ClassData {
  readonly data: TargetData;
  readonly classes: Label[];
  /** The weight of each class's rows, with its factor. */
  readonly totals: Float64Array;
  /** The weight of all rows, without those factors. */
  readonly weight: number;
}

type AnyTraining = Pick<Training<unknown, unknown>, 'data' | 'inMemory' | 'who'>;

const MOST_CLASSES = 10_000;

/** The data with amounts as targets. `allows` says which are possible, and `rule` puts that in words. */
export function* withAmounts(
  { data, inMemory, who }: AnyTraining,
  range?: { allows: (y: number) => boolean; rule: string },
): Steps<TargetData> {
  const targets = yield* readAmounts(inMemory.y as ArrayLike<unknown>, who, 'LogisticRegression');
  const bad = range ? targets.findIndex((target) => !range.allows(target)) : -1;
  if (range && bad >= 0) {
    const problem = `y[${bad}] is ${targets[bad]}, but it must be ${range.rule}`;
    throw invalidInput(who, `${problem}. Leave it out, or change family.`);
  }
  return data.withTargets(targets);
}

/** The data with classes as targets. Unless they are `known`, they are those whose rows have weight. */
export function* withClasses(
  { data, inMemory: { y, weights }, who }: AnyTraining,
  classWeight?: ClassWeight,
  known?: readonly Label[],
): Steps<ClassData> {
  const { classes: present, codes } = yield* encodeLabels(y, who, 'y');
  const found = new Float64Array(present.length);
  for (let i = 0; i < codes.length; i++) found[codes[i]] += weights ? weights[i] : 1;
  const classes = known?.toSorted(compareLabels) ?? present.filter((_, code) => found[code] > 0);
  checkClasses(classes, data.rows, who);

  const places = new Map(classes.map((label, place) => [label, place]));
  const totals = new Float64Array(classes.length);
  const moves = Int32Array.from(present, (label, code) => {
    if (found[code] > 0 && !places.has(label)) {
      const problem = `y[${codes.indexOf(code)}] is ${show(label)}, which is not one of the model's classes`;
      throw invalidInput(
        who,
        `${problem}. List all of them in the option classes, before the first batch.`,
      );
    }
    totals[places.get(label) ?? 0] += found[code];
    return places.get(label) ?? 0;
  });
  const targets = new Float64Array(codes.length);
  for (let i = 0; i < codes.length; i++) targets[i] = moves[codes[i]];
  const weight = sumOf(totals);
  if (classWeight === undefined)
    return { data: data.withTargets(targets), classes, totals, weight };

  const factors = factorsOf(classWeight, classes, totals, who);
  const weighted = targets.map((place, i) => factors[place] * (weights?.[i] ?? 1));
  const scaled = totals.map((total, place) => total * factors[place]);
  return { data: data.withTargets(targets, weighted), classes, totals: scaled, weight };
}

function checkClasses(classes: readonly Label[], rows: number, who: string): void {
  if (classes.length < 2) {
    const cure = `Pass rows of at least two${who.endsWith('partialFit') ? ', or list all in the option classes' : ''}.`;
    throw invalidInput(who, `y has only one class, ${show(classes[0])}. ${cure}`);
  }
  checkNotAmounts(classes, rows, who, MOST_CLASSES);
}

function factorsOf(
  classWeight: ClassWeight,
  classes: Label[],
  totals: Float64Array,
  who: string,
): Float64Array {
  const weight = sumOf(totals);
  if (classWeight === 'balanced')
    return totals.map((total) => total && weight / (classes.length * total));
  const factors = new Float64Array(classes.length).fill(1);
  const names: unknown[] = classWeight instanceof Map ? classes : classes.map(String);
  const given = entriesOf(classWeight);
  const unknown = given.filter(([label]) => !names.includes(label));
  // A fold may lack a class. But if some class has no entry either, the name is likely misspelt.
  if (unknown.length > 0 && given.length - unknown.length < classes.length) {
    const listed = classes.slice(0, 10).map(show).join(', ');
    throw invalidOption(
      who,
      `classWeight names ${show(unknown[0][0])}. Name only classes of y: ${listed}.`,
    );
  }
  for (const [label, factor] of given) factors[names.indexOf(label)] = factor;
  return factors;
}

function entriesOf(classWeight: object): [Label, number][] {
  return classWeight instanceof Map
    ? [...(classWeight as Map<Label, number>)]
    : Object.entries(classWeight);
}

export const classWeightOption: OptionDeclaration<ClassWeight | undefined, unknown> = {
  check(value, name, who) {
    const isValid = (given: unknown): boolean =>
      given === 'balanced' ||
      (isRecord(given) &&
        entriesOf(given).every(
          ([label, factor]) => isLabel(label) && Number.isFinite(factor) && factor > 0,
        ));
    const expected = "'balanced', or a number above 0 for some classes, as in { fraud: 10 }";
    const checked = option.custom<ClassWeight>(expected, isValid).check(value, name, who);
    if (checked === 'balanced') return checked;
    const entries = entriesOf(checked);
    const byName: Record<string, number> = Object.fromEntries(
      entries.map(([label, factor]) => [String(label), factor]),
    );
    return checked instanceof Map ? new Map(entries) : Object.freeze(byName);
  },
};

/** Whether a value is a list of two or more different labels. */
export function areClasses(value: unknown): value is Label[] {
  const list = isList(value) ? Array.from(value) : [];
  return list.length > 1 && list.every(isLabel) && new Set(list).size === list.length;
}

export const classesOption: OptionDeclaration<readonly Label[] | undefined, unknown> = {
  check: (value, name, who) =>
    Object.freeze(
      Array.from(
        option
          .custom<Label[]>('an array of two or more different labels', areClasses)
          .check(value, name, who),
      ),
    ),
};
