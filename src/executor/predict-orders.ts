// Orders that turn a partition into the lines of a file.
import { finish } from '../base/steps.js';
import type { Columns } from '../data/columns.js';
import { readRows } from '../data/input.js';
import type { DenseRows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { call } from '../estimator/pipeline-steps.js';
import { noPredictions, predictPart, toInput } from '../node/prediction-table.js';
import type { Wishes } from '../node/prediction-table.js';
import { printTask } from '../node/print-task.js';
import { csvWriter } from '../node/table-files.js';
import { fromRow } from '../storage/feed.js';
import type { PlacedPart } from '../storage/parts.js';
import type { Site } from './site.js';
import { loadOnce } from './store-orders.js';
import { partsOf } from './stored.js';
import type { Stored } from './stored.js';

export interface Predicting {
  readonly from: Stored;
  /** In its saved form. */
  readonly model: object;
  readonly wishes: Wishes;
  readonly separator: string;
  /** Those of the clusters, to write lines of `id x y` in the place of CSV. */
  readonly ids?: readonly string[];
}

export function* predict(predicting: Predicting, site: Site): Solver<void> {
  const { from, wishes, ids } = predicting;
  const model = loadOnce(predicting.model);
  if (!ids) {
    yield* writeTables(predicting, site, ({ x }) => predictPart(model, x, wishes));
    return;
  }
  for (const { x, start } of partsOf(from, site)) {
    const input = toInput(x, wishes);
    const labels = Int32Array.from(call(model, 'predict', input) as number[]);
    const block = { ...(finish(readRows(input, wishes.who)) as DenseRows), start, labels };
    sendLines(printTask.run(block, { ids }, {})[0], site);
    yield;
  }
}

/** Writes a header, and the table that `make` gives for each part. */
export function* writeTables(
  { from, wishes, separator }: Predicting,
  site: Site,
  make: (part: PlacedPart) => Solver<Columns>,
): Solver<void> {
  const write = csvWriter((text) => {
    sendLines(Buffer.from(text), site);
    return Promise.resolve();
  }, separator);
  if (from.summary.rows === 0) yield* write(noPredictions(wishes));
  for (const part of partsOf(from, site)) yield* write(yield* fromRow(part.start, make(part)));
}

/** Spark ends each record with a line feed of its own. */
function sendLines(bytes: Uint8Array, site: Site): void {
  site.sendBytes(0, 0, bytes.subarray(0, -1));
}
