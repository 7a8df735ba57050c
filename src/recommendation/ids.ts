// The ids of users and items, and the numbers that stand for them.
import { invalidInput } from '../base/errors.js';
import type { FitkitError } from '../base/errors.js';
import { show } from '../base/show.js';
import { checkRoomForMore, compareLabels, recode } from '../data/labels.js';

/** A user or an item. It comes back as it was given, and 1 is not `'1'`. */
export type Id = number | string;

export function isId(value: unknown): value is Id {
  return typeof value === 'string' || Number.isFinite(value);
}

export function notAnId(who: string, place: string, value: unknown): FitkitError {
  const cure = typeof value === 'bigint' ? 'Convert it with String().' : 'Leave such ratings out.';
  const rule = 'an id must be a string or a finite number';
  return invalidInput(who, `${place} is ${show(value)}; ${rule}. ${cure}`);
}

/** What an error calls ids when there are too many. */
export const IDS_NAME = 'users or items';

/** Whole numbers below this are looked up in a table, which is several times quicker than a map. */
const TABLE_END = 2 ** 22;

/** Numbers ids in the order in which they are met. */
export class IdCoder {
  readonly #ids: Id[] = [];
  readonly #map = new Map<Id, number>();
  /** One more than the code, or 0. */
  #table = new Int32Array(0);
  readonly #who: string;

  constructor(who: string) {
    this.#who = who;
  }

  get count(): number {
    return this.#ids.length;
  }

  codeOf(id: Id): number {
    if (typeof id === 'number' && (id & (TABLE_END - 1)) === id) {
      if (id >= this.#table.length) this.#grow(id);
      // The `| 0` makes -0 the id 0.
      if (this.#table[id] === 0) this.#table[id] = this.#add(id | 0) + 1;
      return this.#table[id] - 1;
    }
    let code = this.#map.get(id);
    if (code === undefined) this.#map.set(id, (code = this.#add(id)));
    return code;
  }

  /** The ids in order. `codes` become places among them, so the order of the ratings does not matter. */
  sort(codes: Int32Array): Id[] {
    const sorted = this.#ids.toSorted(compareLabels);
    recode({ classes: this.#ids, codes }, sorted);
    return sorted;
  }

  #add(id: Id): number {
    checkRoomForMore(this.#ids.length, this.#who, IDS_NAME);
    return this.#ids.push(id) - 1;
  }

  #grow(id: number): void {
    const old = this.#table;
    this.#table = new Int32Array(Math.min(TABLE_END, 2 * id + 64));
    this.#table.set(old);
  }
}

const places = new WeakMap<readonly Id[], Map<Id, number>>();

/** The place of each of a model's ids, worked out on first use. */
export function placesOf(ids: readonly Id[]): ReadonlyMap<Id, number> {
  let known = places.get(ids);
  if (!known) places.set(ids, (known = new Map(ids.map((id, place) => [id, place]))));
  return known;
}
