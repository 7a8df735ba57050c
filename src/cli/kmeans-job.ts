import { sumOf } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { showCount } from '../base/show.js';
import { KMeans } from '../cluster/kmeans.js';
import { DenseMatrix } from '../data/dense-matrix.js';
import { sliceRows } from '../data/rows.js';
import type { DenseRows } from '../data/rows.js';
import { labelRows } from '../distance/measure.js';
import { toMetric } from '../distance/metric-option.js';
import type { Centers } from '../distance/search.js';
import { dataOf } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import type { SolveOptions } from '../engine/solve.js';
import type { Write } from '../node/atomic-file.js';
import { openNumbers } from '../node/point-files.js';
import { printTask } from '../node/print-task.js';
import type { LabelledBlock } from '../node/print-task.js';
import type { Connection } from '../spark/engine.js';
import type { Source } from '../storage/feed.js';
import { requireOutput, withCluster } from './cluster.js';
import { csvFormatOf } from './data-flags.js';
import { choosePaths, readInput, readStart } from './kmeans-input.js';
import type { KMeansFlags, KMeansInput } from './kmeans-input.js';
import { checkOutputs, withOutput, withOutputBar } from './output.js';
import { withPlot } from './plot-file.js';
import type { WritePlot } from './plot-file.js';
import { reportTo, say, warn, withBar } from './terminal.js';
import type { Advance } from './terminal.js';

/** How many values are printed before the output must take them. */
const VALUES_PER_WRITE = 2 ** 21;
const VALUES_PER_BLOCK = 2 ** 16;

/** The whole of `fitkit kmeans`. */
export async function runKMeans(flags: KMeansFlags, signal: AbortSignal): Promise<void> {
  if (flags.master !== undefined && !flags.summary)
    requireOutput(flags.output, ', or pass --summary');
  if (flags.master !== undefined && flags.plot !== undefined) {
    throw new FitkitError(
      'invalid-option',
      '--plot needs the points here. Leave it out, or --master.',
    );
  }
  await checkOutputs([flags.output, flags.plot], [flags.points, flags.centroids]);
  return withCluster(flags, signal, (engine) =>
    engine
      ? runOnSpark(flags, engine, signal)
      : withPlot(flags.plot, (writePlot) => runHere(flags, signal, writePlot)),
  );
}

async function runHere(
  flags: KMeansFlags,
  signal: AbortSignal,
  writePlot?: WritePlot,
): Promise<void> {
  const options = { threads: flags.threads, signal };
  // The output is opened first, so that a bad path fails before the work and not after it.
  await withOutput(flags.output, signal, async (write) => {
    const { points, centroids } = await readInput(flags, signal);
    const x = new DenseMatrix(points.values, points.rows, points.columns);
    const { model, ids } = await fit(x, centroids, flags, options);
    const predict = (rows: DenseMatrix): string[] => model.predict(rows).map((label) => ids[label]);
    await writePlot?.(({ plotClusters }) => plotClusters({ predict }, x, { names: points.names }));
    if (flags.summary) return write(summarise(model, ids));

    const job = { points, model, ids, write, ...options };
    return withOutputBar(flags.output, 'Writing', (advance) => writePoints(job, advance));
  });
}

async function runOnSpark(
  flags: KMeansFlags,
  engine: Connection,
  signal: AbortSignal,
): Promise<void> {
  const [paths, options] = [choosePaths(flags), { engine, signal }];
  const source = openNumbers(paths.points, csvFormatOf(flags));
  const centroids = await readStart(paths.centroids, flags, options);
  if (flags.summary) {
    return withOutput(flags.output, signal, async (write) => {
      const { model, ids } = await fit(source, centroids, flags, options);
      await write(summarise(model, ids));
    });
  }
  const job = { ...(await fit(source, centroids, flags, options)), source, signal, who: 'kmeans' };
  await withBar('Writing', (advance) =>
    engine.writePredictions({ ...job, onProgress: reportTo(advance) }, flags.output as string),
  );
}

async function fit(
  x: DenseMatrix | Source,
  centroids: KMeansInput['centroids'],
  flags: KMeansFlags,
  options: SolveOptions,
): Promise<{ model: KMeans; ids: string[] }> {
  const { k, iterations, seed, metric: distanceMetric } = flags;
  const init = centroids?.map(({ values }) => values);
  // Flink runs all its iterations. Stopping only when no point moves gives the same result.
  const model = new KMeans({ k, init, iterations, seed, distanceMetric, convergenceThreshold: 0 });
  await withBar('Clustering', (advance) =>
    model.fitAsync(x, { ...options, onProgress: reportTo(advance), onWarning: warn }),
  );
  const sizes = model.clusterSizes;
  say(
    `${showCount(sumOf(sizes), 'point')} in ${showCount(sizes.length, 'cluster')}, ` +
      `cost ${model.cost}, after ${showCount(model.iterationsRun, 'iteration')}` +
      (model.converged ? '.' : ' (points were still moving; --iterations allows more).'),
  );
  return { model, ids: centroids?.map(({ id }) => id) ?? sizes.map((_, c) => `${c + 1}`) };
}

function summarise({ centroids, clusterSizes }: KMeans, ids: readonly string[]): string {
  return centroids
    .map((centroid, c) => `${ids[c]} ${centroid.join(' ')} ${clusterSizes[c]}\n`)
    .join('');
}

interface PrintJob extends SolveOptions {
  readonly points: DenseRows;
  readonly model: KMeans;
  readonly ids: readonly string[];
  readonly write: Write;
}

async function writePoints(job: PrintJob, advance: Advance): Promise<void> {
  const { points, model, ids, write } = job;
  const centroids = Float64Array.from(model.centroids.flat());
  const centers = { centroids, metric: toMetric(model.options.distanceMetric) };
  const stride = Math.ceil(VALUES_PER_WRITE / points.columns);
  for (let first = 0; first < points.rows; first += stride) {
    const end = Math.min(points.rows, first + stride);
    const rows = sliceRows(points, first, end) as DenseRows;
    for (const text of await solveAsync(print(rows, centers, ids), job)) await write(text);
    advance(end / points.rows);
  }
}

function* print(rows: DenseRows, centers: Centers, ids: readonly string[]): Solver<Uint8Array[]> {
  const labels = yield* labelRows(rows, centers);
  const blocks = dataOf(rows, { blockRows: Math.ceil(VALUES_PER_BLOCK / rows.columns) })
    .list()
    .map((block) => ({ ...block, labels: labels.subarray(block.start, block.start + block.rows) }));
  return yield* pass({ rows: rows.rows, list: () => blocks as LabelledBlock[] }, printTask, {
    ids,
  });
}
