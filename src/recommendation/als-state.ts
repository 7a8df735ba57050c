import { isRecord } from '../base/arrays.js';
import type { Schema } from '../data/columns.js';
import { areSortedLabels } from '../data/labels.js';
import { checkShape, isPattern, member } from '../estimator/state-shape.js';
import type { MemberCheck, StateShape } from '../estimator/state-shape.js';
import type { ALSOptions } from './als-options.js';
import { isId } from './ids.js';
import type { Id } from './ids.js';

/** The users, or the items. */
export interface Side {
  readonly ids: readonly Id[];
  /** `numFactors` for each. */
  readonly factors: Float64Array;
  /** What each adds to `mean` in the baseline. In a model with biases, they are those. */
  readonly offsets: Float64Array;
}

/** The items that each user has rated, in order, as the pattern of sparse rows. */
export interface Seen {
  readonly indices: Int32Array;
  readonly offsets: Int32Array;
}

export interface ALSState {
  readonly users: Side;
  readonly items: Side;
  /** The mean rating, or 0 under `implicit`. */
  readonly mean: number;
  readonly seen: Seen;
  readonly history: Float64Array;
  readonly converged: boolean;
}

/** A fit, as far as predictions need it. */
export interface Model {
  readonly options: Readonly<ALSOptions>;
  readonly state: ALSState;
  readonly schema?: Schema;
}

const countOf = (side: unknown): number =>
  isRecord(side) && Array.isArray(side.ids) ? side.ids.length : 0;

export function alsShape(
  { numFactors }: Readonly<ALSOptions>,
  { users, items }: Record<string, unknown>,
): StateShape<ALSState> {
  const isSide: MemberCheck = (side) => {
    checkShape<Side>(side, {
      ids: (ids) => areSortedLabels(ids) && ids.every(isId),
      factors: member.numbers(countOf(side) * numFactors),
      offsets: member.numbers(countOf(side)),
    });
    return true;
  };
  return {
    users: isSide,
    items: isSide,
    mean: Number.isFinite,
    seen: (seen) => isPattern(seen, countOf(users), countOf(items)),
    history: member.numbers(undefined),
    converged: member.boolean,
  };
}
