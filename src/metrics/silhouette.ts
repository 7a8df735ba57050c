import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions, withDefaults } from '../base/options.js';
import { createRandom, shuffledRange } from '../base/random.js';
import { toDense } from '../data/convert.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { encodeLabels } from '../data/labels.js';
import type { EncodedLabels, Label } from '../data/labels.js';
import { checkOnePerRow } from '../data/row-values.js';
import { pickRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { metricOption, toMetric } from '../distance/metric-option.js';
import type { DistanceInput } from '../distance/metric-option.js';
import type { Metric } from '../distance/metric.js';
import { toUnitRows } from '../distance/unit-rows.js';
import { dataOf } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import { solve } from '../engine/solve.js';
import { silhouetteTask } from './silhouette-task.js';
import type { SilhouetteBlock, SilhouetteState } from './silhouette-task.js';

/** The options of {@link silhouette}. */
export interface SilhouetteOptions {
  /** How rows are measured. Default `'euclidean'`. */
  readonly distanceMetric?: DistanceInput | undefined;
  /** Data with more rows is sampled down to this many. The time grows as its square. Default 5,000. */
  readonly sampleSize?: number | undefined;
  /** The seed of the sample. Default 0. */
  readonly seed?: number | undefined;
  /** The most threads to use. By default, one for each core. */
  readonly threads?: number | undefined;
}

const WHO = 'silhouette';
/** References are measured this many values at a time, which stay in the second-level cache. */
const PANEL_VALUES = 2 ** 15;
const LEAST_PANEL_ROWS = 16;
const BLOCK_DISTANCES = 2 ** 17;
/** A cluster that the sample has missed, or nearly, is given this many references if it can be. */
const LEAST_REFERENCES = 20;

/**
 * How well the rows fit their clusters, from −1 to 1: the mean of (b − a) / max(a, b), where a is a
 * row's mean distance to the rest of its cluster, and b that to the nearest other cluster. A row
 * that is alone in its cluster, or whose a and b are both 0, scores 0. It needs two clusters.
 */
export function silhouette(
  x: MatrixInput,
  labels: ArrayLike<Label>,
  options?: SilhouetteOptions,
): number {
  const declared = {
    distanceMetric: metricOption,
    sampleSize: option.integer({ min: 2, default: 5000 }),
    seed: option.integer({ default: 0 }),
    threads: option.integer({ min: 1 }),
  };
  const given = checkOptions(declared, options, WHO);
  const settled = withDefaults(declared, given) as Required<SilhouetteOptions>;
  return solve(solveSilhouette(x, labels, settled), { threads: settled.threads });
}

function* solveSilhouette(
  input: unknown,
  list: unknown,
  { distanceMetric, sampleSize, seed }: Required<SilhouetteOptions>,
): Solver<number> {
  const x = yield* readFiniteRows(input, WHO);
  checkOnePerRow(list, x.rows, WHO, 'labels');
  const labels = yield* encodeLabels(list, WHO, 'labels');
  if (labels.classes.length < 2) {
    throw invalidInput(WHO, 'all rows have the same label. Pass at least two clusters.');
  }
  const sample = drawSample(labels, sampleSize, seed);
  return yield* scoreSample(x, labels.codes, sample, toMetric(distanceMetric));
}

/** The rows that are scored, and the rows that they are measured against, which include them. */
interface Sample {
  readonly scored: Int32Array;
  readonly references: Int32Array;
}

/** The scored rows are a uniform sample. Small clusters get further references, so none is lost. */
function drawSample({ classes, codes }: EncodedLabels, size: number, seed: number): Sample {
  const order = shuffledRange(codes.length, createRandom(seed, WHO));
  const least = Math.max(2, Math.min(LEAST_REFERENCES, size / classes.length));
  const counts = new Int32Array(classes.length);
  const references = order.filter((row, i) => counts[codes[row]]++ < least || i < size);
  return {
    scored: order.slice(0, size).sort(),
    references: references.sort((a, b) => codes[a] - codes[b] || a - b),
  };
}

function* scoreSample(x: Rows, codes: Int32Array, sample: Sample, metric: Metric): Solver<number> {
  const { scored, references } = sample;
  const panelRows = Math.min(512, Math.max(LEAST_PANEL_ROWS, Math.ceil(PANEL_VALUES / x.columns)));
  const blocks = cutScored(x, codes, sample, Math.ceil(BLOCK_DISTANCES / panelRows));
  const data = { rows: scored.length, isRevisited: true, list: () => blocks };
  const each = [Float64Array, 1] as const;
  const state = new RowState<SilhouetteState>(data.rows, { open: each, own: each, other: each });
  const clusters = references.map((row) => codes[row]);
  const closes = findCloses(clusters);

  let total = 0;
  for (let first = 0; first < references.length; first += panelRows) {
    const part = (values: Int32Array): Int32Array => values.slice(first, first + panelRows);
    const rows = pickRows(x, part(references));
    const { values } = yield* toDense(metric === 'cosine' ? toUnitRows(rows) : rows, WHO);
    const panel = { first, clusters: part(clusters), closes: part(closes) };
    total = yield* pass(data, silhouetteTask, { ...panel, centroids: values, metric }, state);
  }
  return total / scored.length;
}

function cutScored(
  x: Rows,
  codes: Int32Array,
  { scored, references }: Sample,
  blockRows: number,
): SilhouetteBlock[] {
  const places = new Map(Array.from(references, (row, place) => [row, place]));
  return dataOf(pickRows(x, scored), { blockRows })
    .list()
    .map((block) => {
      const rows = scored.subarray(block.start, block.start + block.rows);
      const clusters = rows.map((row) => codes[row]);
      return { ...block, clusters, places: rows.map((row) => places.get(row) as number) };
    });
}

function findCloses(clusters: Int32Array): Int32Array {
  const closes = new Int32Array(clusters.length);
  for (let r = 0, start = 0; r < clusters.length; r++) {
    if (clusters.at(r + 1) === clusters[r]) continue;
    closes[r] = r + 1 - start;
    start = r + 1;
  }
  return closes;
}
