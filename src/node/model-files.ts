import { readFile } from 'node:fs/promises';
import { isRecord } from '../base/arrays.js';
import { FitkitError, invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import type { AnyEstimator, Estimator } from '../estimator/interfaces.js';
import type { LoadOptions } from '../estimator/saved-form.js';
import { detectEncoding } from '../formats/lines.js';
import { fromJSON } from '../registry/estimators.js';
import { writeAtomically } from './atomic-file.js';
import { explainFileError, readPath } from './file-errors.js';

/** Saves an estimator or a pipeline as JSON. The file is complete, or else as it was before. */
export async function saveModel(model: AnyEstimator, path: string | URL): Promise<void> {
  if (!isRecord(model) || typeof model.toJSON !== 'function') {
    const problem = `expected a model and then a path, but the first argument is ${show(model)}.`;
    throw invalidInput('saveModel', problem);
  }
  const text = `${JSON.stringify(model)}\n`;
  await writeAtomically(readPath(path, 'saveModel'), (write) => write(text));
}

/** Loads what {@link saveModel} wrote. As with `fromJSON`, the type argument is not checked. */
export async function loadModel<Model extends AnyEstimator = Estimator>(
  path: string | URL,
  options?: LoadOptions,
): Promise<Model> {
  const name = readPath(path, 'loadModel');
  try {
    const bytes = await readFile(name);
    return fromJSON<Model>(new TextDecoder(detectEncoding(bytes)).decode(bytes), options);
  } catch (error) {
    if (!(error instanceof FitkitError)) throw explainFileError(error, 'read', name);
    const message = error.message.replace(/^[\w.]*fromJSON:/, () => `loadModel: ${name}:`);
    throw new FitkitError(error.code, message, { cause: error.cause });
  }
}
