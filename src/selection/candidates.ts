// The sets of parameters that a search tries.
import { isList, isRecord } from '../base/arrays.js';
import { FitkitError, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { createRandom } from '../base/random.js';
import type { Random } from '../base/random.js';
import { show } from '../base/show.js';

/** The values to try for each parameter. */
export type Grid = Readonly<Record<string, ArrayLike<unknown>>>;

/** Numbers to draw from evenly. */
export interface NumberRange {
  /** The least. */
  readonly min: number;
  /** The greatest. */
  readonly max: number;
  /** Whether each order of magnitude is equally likely. `min` must then be above 0. */
  readonly log?: boolean | undefined;
  /** Whether to draw whole numbers. */
  readonly integer?: boolean | undefined;
}

/** For each parameter: values, a range, or a function of a seeded source of numbers in [0, 1). */
export type SearchSpace = Readonly<
  Record<string, ArrayLike<unknown> | NumberRange | ((random: () => number) => unknown)>
>;

/** One value for each parameter of a grid or a space. */
export type ParametersIn<Space> = {
  -readonly [Name in keyof Space]: Space[Name] extends (random: never) => infer Drawn
    ? Drawn
    : Space[Name] extends ArrayLike<infer Value>
      ? Value
      : number;
};

type Parameters = Record<string, unknown>;
type Entries = [name: string, choices: unknown][];

export const MOST_CANDIDATES = 100_000;

/** Every combination, with the last parameter changing fastest. */
export function listCandidates(grid: unknown, who: string): Parameters[] {
  const entries = readEntries(grid, who);
  const wrong = entries.find(([, choices]) => !isList(choices));
  if (wrong) {
    const cure = 'List its values in an array, even if there is only one.';
    throw invalidOption(who, `the grid's ${show(wrong[0])} is ${show(wrong[1])}. ${cure}`);
  }
  const size = sizeOf(entries);
  if (size <= MOST_CANDIDATES)
    return Array.from({ length: size }, (_, at) => combination(entries, at));
  const problem = `the grid has ${size} combinations, and the limit is ${MOST_CANDIDATES}`;
  throw new FitkitError('limit', `${who}: ${problem}. Use randomSearch.`);
}

/** `count` draws. If every parameter has a list, no combination is drawn twice. */
export function drawCandidates(
  space: unknown,
  { candidates: count = 10, seed = 0 }: { candidates?: number; seed?: number },
  who: string,
): Parameters[] {
  const entries = readEntries(space, who);
  const random = createRandom(seed, 'search');
  const size = sizeOf(entries);
  if (size <= count) return listCandidates(space, who);
  // A draw has 32 bits. Among more combinations than this, a repeat is too rare to matter.
  if (size <= 2 ** 32) {
    const drawn = new Set<number>();
    while (drawn.size < count) drawn.add(Math.floor(random() * size));
    return Array.from(drawn, (at) => combination(entries, at));
  }
  const drawers = entries.map(([name, choices]) => [name, drawerOf(choices, name, who)] as const);
  return Array.from({ length: count }, () =>
    Object.fromEntries(drawers.map(([name, draw]) => [name, draw(random)])),
  );
}

function readEntries(space: unknown, who: string): Entries {
  if (!isRecord(space) || space instanceof Map) {
    const problem = 'expected the values of each parameter, as in { k: [2, 3] }';
    throw invalidOption(who, `${problem}, but got ${show(space)}.`);
  }
  const entries = Object.entries(space);
  const empty = entries.find(([, choices]) => isList(choices) && choices.length === 0);
  if (empty) throw invalidOption(who, `${show(empty[0])} has no values. Give it at least one.`);
  return entries;
}

function sizeOf(entries: Entries): number {
  return entries.reduce(
    (size, [, choices]) => size * (isList(choices) ? choices.length : Infinity),
    1,
  );
}

/** The digits of `at`, in the mixed base of the lists' lengths, choose the values. */
function combination(entries: Entries, at: number): Parameters {
  const chosen = entries.toReversed().map(([name, choices]) => {
    const list = choices as ArrayLike<unknown>;
    const value = list[at % list.length];
    at = Math.floor(at / list.length);
    return [name, value] as const;
  });
  return Object.fromEntries(chosen.reverse());
}

function drawerOf(choices: unknown, name: string, who: string): (random: Random) => unknown {
  if (isList(choices)) return (random) => choices[Math.floor(random() * choices.length)];
  if (typeof choices === 'function') return choices as (random: Random) => unknown;
  const { min, max, log, integer } = readRange(choices, `${who}: ${show(name)}`);
  // Each whole number gets the stretch up to the next.
  const [low, high] = [min, integer ? max + 1 : max].map((end) => (log ? Math.log(end) : end));
  return (random) => {
    const place = low + random() * (high - low);
    const value = log ? Math.exp(place) : place;
    return Math.min(max, Math.max(min, integer ? Math.floor(value) : value));
  };
}

function readRange(choices: unknown, who: string): NumberRange {
  if (!isRecord(choices)) {
    throw invalidOption(
      who,
      `expected an array, { min, max } or a function, but got ${show(choices)}.`,
    );
  }
  const kind = choices.integer === true ? option.integer : option.number;
  const min = kind(choices.log === true ? { above: 0 } : {});
  const max = kind({ min: min.check(choices.min, 'min', who) });
  max.check(choices.max, 'max', who);
  const declared = { min, max, log: option.boolean(), integer: option.boolean() };
  return checkOptions(declared, choices, who) as unknown as NumberRange;
}
