/**
 * Fits and predicts on an Apache Spark cluster.
 * @module fitkit/spark
 */
export { connectSpark } from './engine.js';
export type { SparkEngine } from './engine.js';
export type { SparkOptions } from './options.js';
