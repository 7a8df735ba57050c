import { now } from '../base/steps.js';
import type { Solver } from '../engine/pass.js';
import { Feed, fromRow } from './feed.js';
import type { OpenedSource, Part, Scan, Scanner } from './feed.js';
import type { PlacedPart } from './parts.js';
import type { Storage } from './shelf.js';
import { StoredRows } from './stored-rows.js';
import { StoredTables } from './stored-tables.js';
import type { RowStore, TableStore } from './stores.js';

/** Rows that can be gone through once in this process, and somewhere to keep them. */
export class LocalFeed extends Feed {
  readonly storage: Storage;
  readonly scan: Scan;

  constructor(storage: Storage, scan: Scan) {
    super();
    [this.storage, this.scan] = [storage, scan];
  }

  *storeRows(who: string, allowsGaps: boolean): Solver<RowStore> {
    const stored = yield* StoredRows.from(this.storage, this.scan, who, allowsGaps);
    return {
      summary: stored.summary,
      view: (view) => stored.view(view),
      whole: (asker) => stored.whole(asker),
      map: (step) => this.#feedOf(stored.parts(), (x) => step.apply(x), stored),
    };
  }

  *storeTables(who: string): Solver<TableStore> {
    const stored = yield* StoredTables.from(this.storage, this.scan, who);
    const { rows, names, types, isNamed } = stored;
    return {
      rows,
      names,
      types,
      isNamed,
      view: (weights) => stored.view(weights),
      column: (place) => this.#feedOf(stored.parts([names[place]]), now),
      map: (needed, step) => now(this.#feedOf(stored.parts(needed), (x) => step.apply(x), stored)),
    };
  }

  /** What `make` gives for each of some stored parts. `spent` is closed after the last. */
  #feedOf<X>(
    parts: Iterable<PlacedPart & { readonly x: X }>,
    make: (x: X) => Solver<Part['x']>,
    spent?: { close(): void },
  ): LocalFeed {
    return new LocalFeed(this.storage, function* (sink) {
      for (const { start, x, y } of parts) {
        yield* sink.add({ x: yield* fromRow(start, make(x)), y }, 1) ?? [];
        yield;
      }
      spent?.close();
    });
  }
}

/** Opens a source in this process, with a storage that lasts until it is closed. */
export function openLocally(
  scan: Scanner['scan'],
  storage: Storage & { close(): void },
  who: string,
  advance: (fraction: number) => void,
): OpenedSource {
  const feed = new LocalFeed(storage, (sink) => {
    const add: typeof sink.add = (part, fraction) => {
      advance(fraction);
      return sink.add(part, fraction);
    };
    return scan({ who }, { ...sink, add });
  });
  return { feed, close: storage.close.bind(storage) };
}
