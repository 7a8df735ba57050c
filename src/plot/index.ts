/**
 * Plots of models and their results, on Observable Plot. Each is an SVG element in a browser, and the
 * text of an SVG file in Node.
 * @module fitkit/plot
 */
export type { Picture } from '#picture';
export { plotDecisionBoundary } from './boundary.js';
export { plotClusters } from './clusters.js';
export type { ClusterPlotOptions } from './clusters.js';
export { plotConfusionMatrix } from './confusion.js';
export { plotElbow, plotHistory } from './curves.js';
export { plotImportances } from './importances.js';
export type { ImportancePlotOptions } from './importances.js';
export type { PlotOptions, SampledPlotOptions } from './options.js';
export { plotResiduals } from './residuals.js';
export { plotRoc } from './roc.js';
export type { RocPlotOptions } from './roc.js';
