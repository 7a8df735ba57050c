import { barX, text } from '@observablehq/plot';
import type { Picture } from '#picture';
import { CHECKED_LATER, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { showCount } from '../base/show.js';
import { readNames } from '../estimator/feature-names.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { colorOf, draw } from './figure.js';
import { namesOf, readLearned } from './models.js';
import { PLOT_OPTIONS } from './options.js';
import type { PlotOptions } from './options.js';
import { showLabels, widthOf } from './text.js';

/** The options of {@link plotImportances}. */
export interface ImportancePlotOptions extends PlotOptions {
  /** The names of the columns. By default those of the table, or those that a pipeline's steps give. */
  readonly names?: readonly string[] | undefined;
  /** How many columns are shown. Default 20. */
  readonly count?: number | undefined;
}

const WHO = 'plotImportances';
const OPTIONS = {
  ...PLOT_OPTIONS,
  names: CHECKED_LATER,
  count: /* @__PURE__ */ option.integer({ min: 1, max: 200 }),
};

/**
 * The most important columns of a tree or a forest, of a pipeline that ends in one, or of a list of
 * importances.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * const flats = [{ area: 30, floor: 2 }, { area: 50, floor: 1 }, { area: 90, floor: 2 }];
 * const tree = new DecisionTreeRegressor().fit(flats, [600, 1000, 1800]);
 * writeFileSync('importances.svg', plotImportances(tree));
 * ```
 */
export function plotImportances(
  model: AnyEstimator | ArrayLike<number>,
  options?: ImportancePlotOptions,
): Picture {
  const settings: ImportancePlotOptions = checkOptions(OPTIONS, options, WHO);
  const values = readLearned(model, 'featureImportances', WHO);
  const all = readNames(settings.names ?? namesOf(model), values.length, WHO, 'names');
  const shown = [...values.keys()]
    .sort((a, b) => values[b] - values[a])
    .slice(0, settings.count ?? 20);
  const names = showLabels(shown.map((j) => all[j]));
  const nameOf = (j: number): string => names[shown.indexOf(j)];
  // Without the 1, bars of 0 would have no scale.
  const ends = [0, ...shown.map((j) => values[j]), Number(values.every((value) => value === 0))];
  const columns = showCount(values.length, 'column');
  const at = { x: (j: number) => values[j], y: Number };
  return draw(
    {
      title: 'Feature importances',
      notes: [shown.length < values.length ? `The first ${shown.length} of ${columns}` : columns],
      height: Math.max(200, 120 + 24 * shown.length),
      marginLeft: 24 + widthOf(names),
      x: { label: 'Importance', values: ends, grid: true, insetRight: 32 },
      y: { label: null, domain: shown, tickFormat: nameOf, tickSize: 0, padding: 0.25 },
      marks: [
        barX(shown, { ...at, fill: colorOf(0) }),
        text(shown, {
          ...at,
          x: (j: number) => Math.max(0, values[j]),
          text: (j: number) => values[j].toFixed(3),
          textAnchor: 'start',
          dx: 5,
        }),
      ],
    },
    settings,
  );
}
