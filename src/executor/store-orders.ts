// Orders that make stored rows of others, or tell the driver about them.
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { createRandom } from '../base/random.js';
import type { Column } from '../data/columns.js';
import { toMatrix } from '../data/matrix.js';
import { ROWS } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call } from '../estimator/pipeline-steps.js';
import { fromJSON } from '../registry/estimators.js';
import { fromRow, isTablePart } from '../storage/feed.js';
import type { Part } from '../storage/feed.js';
import { slicePart, thinPart } from '../storage/parts.js';
import { readFrames } from './frames.js';
import type { Contents } from './partition-file.js';
import type { Site } from './site.js';
import { openTables, partsOf, storeParts } from './stored.js';
import type { Form, Stored, Summary, TablesSummary } from './stored.js';

/** What is done to stored parts on their way to the next step. */
export interface Stage {
  /** The columns to take from tables. */
  readonly names?: readonly string[];
  /** A fitted transformer, in its saved form. */
  readonly step?: object;
}

const models = new WeakMap<object, AnyEstimator>();

/** A model is loaded once for all the tasks of an order. */
export function loadOnce(saved: object): AnyEstimator {
  if (!models.has(saved)) models.set(saved, fromJSON(saved));
  return models.get(saved) as AnyEstimator;
}

/** What the driver is told of a partition. */
export interface Described<Own = unknown> {
  readonly summary: Own;
  readonly bytes: number;
}

export function describe(id: number, site: Site): Described {
  const { summary, file } = site.openPartition(id);
  return { summary, bytes: file.size };
}

/** Makes a partition of blocks that the driver has sent. */
export function adopt(_: undefined, site: Site): Contents {
  return { summary: undefined, index: deserialize(readFileSync(site.files.inputs[0])) };
}

export function transform(
  { from, stage: { names, step }, form }: { from: Stored; stage: Stage; form: Form },
  site: Site,
): Solver<Contents<Summary>> {
  function* apply(x: Part['x']): Solver<Part['x']> {
    yield;
    if (!step) return x;
    const output = call(loadOnce(step), 'transform', isTablePart(x) ? toTable(x) : toMatrix(x));
    return (output as { [ROWS](): Rows })[ROWS]();
  }
  // The driver adds the rows of earlier partitions to those that a failure names.
  return storeParts(form, site, function* (sink) {
    for (const { start, x, y } of partsOf(from, site, { names })) {
      yield* (
        sink.add({ x: yield* fromRow(start - from.starts[site.partition], apply(x)), y }, 1) ?? []
      );
    }
  });
}

/** `ends` are those of the new partitions' rows. */
export function dealParts(
  { from, ends }: { from: Stored; ends: readonly number[] },
  site: Site,
): void {
  let target = 0;
  for (const part of partsOf(from, site)) {
    const last = part.start + part.x.rows;
    for (let first = part.start, end; first < last; first = end) {
      while (ends[target] <= first) target++;
      end = Math.min(last, ends[target]);
      site.send(target, first, slicePart(part, first - part.start, end - part.start));
    }
  }
}

export function gatherParts(form: Form, site: Site): Solver<Contents<Summary>> {
  return storeParts(form, site, function* (sink) {
    for (const part of readFrames<Part>(site.files.inputs[0])) yield* sink.add(part, 1) ?? [];
  });
}

/** Only the partition that has the first row has anything to give. */
export function* firstBlock(
  { from, places }: { from: Stored<TablesSummary>; places: readonly number[] },
  site: Site,
): Solver<readonly Column[]> {
  const tables = openTables(from, site);
  const isFirst = from.starts[site.partition] === 0 && tables.rows > 0;
  return isFirst ? yield* tables.view().select(places).first() : [];
}

/** Each row with the chance `share`. */
export function sample({ from, share }: { from: Stored; share: number }, site: Site): Part[] {
  return Array.from(partsOf(from, site), (part) => {
    const random = createRandom(0, 'sample', part.start);
    return thinPart(
      part,
      new Float64Array(part.x.rows).map(() => random()),
      share,
    );
  });
}
