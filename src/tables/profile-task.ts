// One look at every column of a table, from which its treatment is chosen.
import { appendInto } from '../base/arrays.js';
import type { Column } from '../data/columns.js';
import type { Task } from '../engine/pass.js';
import { addToTally, emptyTally, mergeTallies } from '../statistics/filled-values.js';
import type { Tally } from '../statistics/filled-values.js';
import { listMoments, mergeColumn } from '../statistics/moments.js';
import type { ColumnMoments } from '../statistics/moments.js';
import type { TableBlock } from '../storage/table-blocks.js';
import { DAY, readPlainDate } from './dates.js';

export interface Profile {
  /** Of its numbers, or of those of its words that are dates. */
  readonly tally: Tally;
  /** Of the same values, if they are to be scaled. */
  readonly moments: ColumnMoments | undefined;
  readonly hasGaps: boolean;
  /** Whether a word is no date. */
  readonly hasWords: boolean;
  /** Whether a date is not at midnight. */
  readonly hasTimes: boolean;
  /** The values of one row in `every` that are no gaps. Numbers are sampled only where asked. */
  readonly sample: (number | string)[];
}

interface Message {
  readonly every: number;
  readonly sampled: readonly boolean[];
  readonly scale: boolean;
}

/** So much of a text shows what kind it is. */
const SAMPLED_LENGTH = 300;

export const profileTask: Task<TableBlock, Message, Profile[]> = {
  name: 'tables.profile',
  run: (block, { every, sampled, scale }) =>
    block.columns.map((column, j) => ({
      ...measure(column, block.weights, scale),
      sample: sampled[j] ? sampleOf(column, block, every) : [],
    })),
  combine: (earlier, later) =>
    earlier.map((a, j) => ({
      tally: mergeTallies(a.tally, later[j].tally),
      moments: mergeSpreads(a.moments, later[j].moments),
      hasGaps: a.hasGaps || later[j].hasGaps,
      hasWords: a.hasWords || later[j].hasWords,
      hasTimes: a.hasTimes || later[j].hasTimes,
      sample: appendInto(a.sample, later[j].sample),
    })),
};

function mergeSpreads(a?: ColumnMoments, b?: ColumnMoments): ColumnMoments | undefined {
  if (a && b) mergeColumn(a, b.weight, b.mean, b.deviation);
  return a;
}

function measure(
  { type, values, words }: Column,
  weights: Float64Array | undefined,
  scale: boolean,
): Omit<Profile, 'sample'> {
  const found = { tally: emptyTally(), hasGaps: false, hasWords: false, hasTimes: false };
  // A gap keeps a weight of 0.
  const [numbers, shares] = [0, 0].map(() => new Float64Array(scale ? values.length : 0));
  for (let row = 0; row < values.length && !found.hasWords; row++) {
    const weight = weights ? weights[row] : 1;
    if (weight === 0) continue;
    const isWord = type === 'text' && !Number.isNaN(values[row]) && words[values[row]] !== '';
    const value = isWord ? readPlainDate(words[values[row]]) : type === 'text' ? NaN : values[row];
    if (Number.isNaN(value)) found[isWord ? 'hasWords' : 'hasGaps'] = true;
    else {
      addToTally(found.tally, value, weight);
      if (scale) [numbers[row], shares[row]] = [value, weight];
    }
    found.hasTimes ||= type !== 'number' && Math.abs(value % DAY) > 0;
  }
  return { ...found, moments: scale ? listMoments(numbers, shares, 0, numbers.length) : undefined };
}

function sampleOf(
  { type, values, words }: Column,
  { start, weights }: TableBlock,
  every: number,
): Profile['sample'] {
  const sample: Profile['sample'] = [];
  for (let row = (every - (start % every)) % every; row < values.length; row += every) {
    if (Number.isNaN(values[row]) || weights?.[row] === 0) continue;
    sample.push(type === 'text' ? words[values[row]].slice(0, SAMPLED_LENGTH) : values[row]);
  }
  return sample;
}
