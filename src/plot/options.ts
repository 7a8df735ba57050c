// No public type may mention one of Plot's, since those compile only with @types/d3.
import { option } from '../base/option.js';

/** The options of every plot. */
export interface PlotOptions {
  /** The heading, in the place of the plot's own. */
  readonly title?: string | undefined;
  /** In pixels. Default 640, or what the columns of a confusion matrix need. */
  readonly width?: number | undefined;
  /** In pixels. Default 420, or what the rows of the plot need. */
  readonly height?: number | undefined;
}

export const PLOT_OPTIONS = {
  title: /* @__PURE__ */ option.custom('a string', (value) => typeof value === 'string'),
  width: /* @__PURE__ */ option.integer({ min: 320, max: 10_000 }),
  height: /* @__PURE__ */ option.integer({ min: 200, max: 10_000 }),
};

/** The options of a plot that draws a point for each row. */
export interface SampledPlotOptions extends PlotOptions {
  /** The most rows that are drawn. Default 3,000. */
  readonly sampleSize?: number | undefined;
}

export const SAMPLED_OPTIONS = {
  ...PLOT_OPTIONS,
  sampleSize: /* @__PURE__ */ option.integer({ min: 1, max: 100_000 }),
};
