/**
 * What needs a file system.
 * @module fitkit/node
 */
export { loadModel, saveModel } from './model-files.js';
export { readLibSVM, writeLibSVM } from './libsvm-files.js';
