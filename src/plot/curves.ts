// A loss by iteration, and a cost by k.
import { dot, line, ruleX, text } from '@observablehq/plot';
import type { Picture } from '#picture';
import { isRecord } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import type { KResult } from '../selection/choose-k.js';
import { colorOf, draw, FAINT } from './figure.js';
import type { Scale } from './figure.js';
import { readLearned } from './models.js';
import { PLOT_OPTIONS } from './options.js';
import type { PlotOptions } from './options.js';
import { samplePlaces } from './sample.js';
import { showNumber } from './text.js';

/** Up to this many iterations are drawn with a dot each. */
const MOST_DOTS = 60;
/** Up to this many points have room for a tick each, and for a number beside them. */
const MOST_TICKS = 20;

/**
 * The loss after each iteration, from a model, the result of an optimiser, or the losses themselves.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * const model = new LogisticRegression().fit([[0], [1], [2], [3]], [0, 0, 1, 1]);
 * writeFileSync('history.svg', plotHistory(model));
 * ```
 */
export function plotHistory(
  model: AnyEstimator | { readonly history: ArrayLike<number> } | ArrayLike<number>,
  options?: PlotOptions,
): Picture {
  const who = 'plotHistory';
  const settings: PlotOptions = checkOptions(PLOT_OPTIONS, options, who);
  const history = readLearned(model, 'history', who);
  if (history.length === 0)
    throw invalidInput(who, 'the history is empty. Pass a model that was fitted here.');
  const places = new Set([0, ...samplePlaces(history.length), history.length - 1]);
  const points = Array.from(places, (at) => ({ x: at + 1, y: history[at] }));
  const values = points.map(({ y }) => y);
  const [first, last] = [history[0], history[history.length - 1]];
  const isSteep = history.every((loss) => loss > 0) && first > 100 * last;
  return draw(
    {
      title: 'Loss by iteration',
      notes: [`${showNumber(last)} after ${showCount(history.length, 'iteration')}`],
      x: { label: 'Iteration', inset: 8, ...wholeTicks(history.length) },
      y: { label: 'Loss', grid: true, inset: 8, ...(isSteep ? logScale(values) : { values }) },
      marks: [
        line(points, { x: 'x', y: 'y', stroke: colorOf(0), strokeWidth: 2 }),
        dot(points.length > MOST_DOTS ? [] : points, { x: 'x', y: 'y', fill: colorOf(0) }),
      ],
    },
    settings,
  );
}

/**
 * The cost for each k that `chooseK` has tried, with its silhouette, and a line at the chosen one.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * const x = [[0], [1], [10], [11], [20], [21]];
 * writeFileSync('elbow.svg', plotElbow(chooseK(x, { min: 2, max: 4 })));
 * ```
 */
export function plotElbow(
  choice: { readonly k: number; readonly results: readonly KResult[] },
  options?: PlotOptions,
): Picture {
  const who = 'plotElbow';
  const settings: PlotOptions = checkOptions(PLOT_OPTIONS, options, who);
  if (!isRecord(choice) || !Array.isArray(choice.results) || !choice.results.every(isKResult)) {
    throw invalidInput(who, `it was given ${show(choice)}. Pass what chooseK returns.`);
  }
  const { k, results } = choice;
  const at = { x: 'k', y: 'cost' };
  const showScore = ({ silhouette }: KResult): string =>
    Number.isNaN(silhouette) ? '' : silhouette.toFixed(2);
  const isRoomy = results.length <= MOST_TICKS;
  const verdict = `k = ${showNumber(k)} has the highest silhouette`;
  return draw(
    {
      title: 'Cost by number of clusters',
      notes: isRoomy ? [verdict, 'each is beside its point'] : [verdict],
      x: { label: 'k', inset: 20, ...wholeTicks(results.length) },
      y: {
        label: 'Cost',
        grid: true,
        values: [0, ...results.map(({ cost }: KResult) => cost)],
        insetTop: 16,
      },
      marks: [
        ruleX([k], { stroke: colorOf(1), strokeWidth: 2, strokeDasharray: '4 3' }),
        line(results, { ...at, stroke: colorOf(0), strokeWidth: 2 }),
        dot(results, { ...at, fill: colorOf(0), r: 4 }),
        text(isRoomy ? results : [], { ...at, text: showScore, fill: FAINT, dx: 17, dy: -11 }),
      ],
    },
    settings,
  );
}

function isKResult(value: unknown): boolean {
  return (
    isRecord(value) &&
    [value.k, value.cost, value.silhouette].every((own) => typeof own === 'number')
  );
}

/** Ticks at up to eight powers of ten. Plot's own have SI prefixes, by which 0.1 is "100m". */
function logScale(values: readonly number[]): Scale {
  const least = Math.ceil(Math.log10(Math.min(...values)));
  const count = Math.floor(Math.log10(Math.max(...values))) - least + 1;
  const step = Math.ceil(count / 8);
  const ticks = Array.from({ length: Math.ceil(count / step) }, (_, i) =>
    Number(`1e${least + i * step}`),
  );
  return { type: 'log', ticks, tickFormat: showNumber };
}

/** An axis of a few whole numbers would otherwise get ticks between them. */
function wholeTicks(count: number): { tickFormat: string; interval?: number } {
  return count <= MOST_TICKS ? { tickFormat: 'd', interval: 1 } : { tickFormat: ',d' };
}
