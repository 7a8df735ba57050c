// From a user's targets to the numbers that blocks carry.
import { isList, isRecord, sumOf } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclaration } from '../base/option.js';
import { show } from '../base/show.js';
import { checkNotAmounts, compareLabels, isLabel, looksLikeAmounts } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import { notAnAmount } from '../data/row-values.js';
import type { TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Targets, Training } from '../estimator/fit.js';
import { rangeTask, sharesTask } from './target-tasks.js';
import type { Share } from './target-tasks.js';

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

type AnyTraining = Pick<Training<unknown, unknown>, 'targets' | 'who'>;

export const MOST_CLASSES = 10_000;

/** A target as blocks carry it, with the label that it stands for. */
interface Found extends Share {
  readonly target: number;
  readonly label: Label;
}

/** The targets that have weight, and the classes that they are among. */
interface FoundClasses {
  readonly data: TargetData;
  readonly found: readonly Found[];
  readonly classes: Label[];
}

/** The different targets, in the order of their labels. Beyond the most classes there is one more. */
export function* findTargets({ data, labels }: Targets): Solver<Found[]> {
  const { shares } = yield* pass(data, sharesTask, { most: MOST_CLASSES });
  return Array.from(shares, ([target, share]) => ({
    ...share,
    target,
    label: labels?.[target] ?? target,
  })).sort((a, b) => compareLabels(a.label, b.label));
}

/** The data with amounts as targets. `allows` says which are possible, and `rule` puts that in words. */
export function* withAmounts(
  { targets, who }: AnyTraining,
  range?: { allows: (y: number) => boolean; rule: string },
): Solver<TargetData> {
  const data = yield* toAmounts(yield* targets(), who);
  // What is allowed is an interval, so its ends tell.
  const bad =
    range && (yield* pass(data, rangeTask, undefined)).find(({ target }) => !range.allows(target));
  if (!bad) return data;
  const problem = `y[${bad.row}] is ${bad.target}, but it must be ${range.rule}`;
  throw invalidInput(who, `${problem}. Leave it out, or change family.`);
}

function* toAmounts({ data, labels }: Targets, who: string): Solver<TargetData> {
  if (!labels) return data;
  if (!labels.some((label) => typeof label === 'string')) {
    return data.relabel({ from: labels.map((_, place) => place), to: labels.map(Number) });
  }
  const found = (yield* findTargets({ data, labels })).filter(
    ({ label }) => typeof label === 'string',
  );
  const first = found.sort((a, b) => a.row - b.row).at(0);
  const word = labels.find((label) => typeof label === 'string');
  throw notAnAmount(
    who,
    first ? `y[${first.row}]` : 'a target',
    first?.label ?? word,
    'LogisticRegression',
  );
}

/** The data with classes as targets. They are those whose rows have weight, and there may be only one. */
export function* withClasses(
  { targets, who }: AnyTraining,
  classWeight?: ClassWeight,
): Solver<ClassData> {
  return toClassData(yield* findClasses(yield* targets(), who), classWeight, who);
}

/** The same for a model that needs two classes or more. `known` ones need not all occur. */
export function* withSeveralClasses(
  { targets, who }: AnyTraining,
  classWeight?: ClassWeight,
  known?: readonly Label[],
): Solver<ClassData> {
  const present = yield* findClasses(yield* targets(), who);
  const classes = known?.toSorted(compareLabels) ?? present.classes;
  if (classes.length > 1) return toClassData({ ...present, classes }, classWeight, who);
  const orList = who.endsWith('partialFit') ? ', or list all in the option classes' : '';
  const problem = `y has only one class, ${show(classes[0])}`;
  throw invalidInput(who, `${problem}. Pass rows of at least two${orList}.`);
}

function* findClasses(targets: Targets, who: string): Solver<FoundClasses> {
  const all = yield* findTargets(targets);
  if (all.length > MOST_CLASSES) throw looksLikeAmounts(who, `more than ${MOST_CLASSES}`);
  const found = all.filter((one) => one.weight > 0);
  return { data: targets.data, found, classes: found.map(({ label }) => label) };
}

function toClassData(
  { data, found, classes }: FoundClasses,
  classWeight: ClassWeight | undefined,
  who: string,
): ClassData {
  checkNotAmounts(classes, data.rows, who);
  const from = found.map(({ target }) => target);
  const to = placeAmong(classes, found, who);
  const totals = new Float64Array(classes.length);
  found.forEach(({ weight }, i) => (totals[to[i]] += weight));
  const weight = sumOf(totals);
  if (classWeight === undefined)
    return { data: data.relabel({ from, to }), classes, totals, weight };

  const factors = factorsOf(classWeight, classes, totals, who);
  return {
    data: data.relabel({ from, to, factors: to.map((place) => factors[place]) }),
    classes,
    totals: totals.map((total, place) => total * factors[place]),
    weight,
  };
}

function placeAmong(classes: readonly Label[], found: readonly Found[], who: string): number[] {
  const places = new Map(classes.map((label, place) => [label, place]));
  return found.map(({ label, row }) => {
    const place = places.get(label);
    if (place !== undefined) return place;
    const problem = `y[${row}] is ${show(label)}, which is not one of the model's classes`;
    throw invalidInput(
      who,
      `${problem}. List all of them in the option classes, before the first batch.`,
    );
  });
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
  for (const [label, factor] of given) {
    if (names.includes(label)) factors[names.indexOf(label)] = factor;
  }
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
  check(value, name, who) {
    const list = option.custom<Label[]>('an array of two or more different labels', areClasses);
    return Object.freeze(Array.from(list.check(value, name, who)));
  },
};
