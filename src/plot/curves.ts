// A loss by iteration, and a cost by k.
import { dot, line, ruleX, text } from '@observablehq/plot';
import type { Picture } from '#picture';
import { isRecord } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import type { KResult } from '../selection/choose-k.js';
import { colorOf, draw, FAINT, showNumber } from './figure.js';
import { readLearned } from './models.js';
import { PLOT_OPTIONS } from './options.js';
import type { PlotOptions } from './options.js';
import { drawPlaces } from './sample.js';

/** Up to this many iterations are drawn with a dot each. */
const MOST_DOTS = 60;

/** The loss after each iteration, from a model, the result of an optimiser, or the losses themselves. */
export function plotHistory(
  model: AnyEstimator | { readonly history: ArrayLike<number> } | ArrayLike<number>,
  options?: PlotOptions,
): Picture {
  const who = 'plotHistory';
  const settings: PlotOptions = checkOptions(PLOT_OPTIONS, options, who);
  const history = readLearned(model, 'history', who);
  if (history.length === 0)
    throw invalidInput(who, 'the history is empty. Pass a model that was fitted here.');
  const places = new Set([0, ...drawPlaces(history.length), history.length - 1]);
  const points = Array.from(places, (at) => ({ x: at + 1, y: history[at] }));
  const [first, last] = [history[0], history[history.length - 1]];
  const isSteep = history.every((loss) => loss > 0) && first > 100 * last;
  return draw(
    {
      title: 'Loss by iteration',
      note: `${showNumber(last)} after ${showCount(history.length, 'iteration')}`,
      x: { label: 'Iteration', inset: 8, ...wholeTicks(history.length) },
      y: { label: 'Loss', grid: true, inset: 8, type: isSteep ? 'log' : 'linear' },
      marks: [
        line(points, { x: 'x', y: 'y', stroke: colorOf(0), strokeWidth: 2 }),
        dot(points.length > MOST_DOTS ? [] : points, { x: 'x', y: 'y', fill: colorOf(0) }),
      ],
    },
    settings,
  );
}

/** The cost for each k that `chooseK` has tried, with its silhouette, and a line at the chosen one. */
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
  const isRoomy = results.length <= 20;
  return draw(
    {
      title: 'Cost by number of clusters',
      note: `k = ${showNumber(k)} has the highest silhouette${isRoomy ? ', which is given beside each point' : ''}`,
      x: { label: 'k', inset: 20, ...wholeTicks(results.length) },
      y: { label: 'Cost', grid: true, zero: true, insetTop: 16 },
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

/** An axis of a few whole numbers would otherwise get ticks between them. */
function wholeTicks(count: number): { tickFormat: string; interval?: number } {
  return count <= 20 ? { tickFormat: 'd', interval: 1 } : { tickFormat: ',d' };
}
