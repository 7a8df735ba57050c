/**
 * What needs a file system.
 * @module fitkit/node
 */
export { readLibSVM, writeLibSVM } from './libsvm-files.js';
export { loadModel, saveModel } from './model-files.js';
export { writePredictions } from './predictions.js';
export type { PredictionOptions } from './predictions.js';
export { openCsv, openLibSVM, openParquet } from './sources.js';
export type { SourceOptions, SpillOptions } from './sources.js';
export { readArrow, readCsv, readParquet, writeCsv } from './table-files.js';
export type { ColumnsOptions, WriteCsvOptions } from './table-files.js';
