// Models go to and from files a piece at a time, since one may be longer than any string can be.
import { isRecord } from '../base/arrays.js';
import { FitkitError, invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { solveAsync } from '../engine/solve.js';
import type { AnyEstimator, Estimator } from '../estimator/interfaces.js';
import { notJson } from '../estimator/saved-form.js';
import type { LoadOptions } from '../estimator/saved-form.js';
import { detectEncoding } from '../formats/encoding.js';
import { fromJSON } from '../registry/estimators.js';
import { writeAtomically } from './atomic-file.js';
import type { Write } from './atomic-file.js';
import { readPath } from './file-errors.js';
import { inputFile } from './input-file.js';

const CHARACTERS_PER_WRITE = 2 ** 20;

/** Saves an estimator or a pipeline as JSON. The file is complete, or else as it was before. */
export async function saveModel(model: AnyEstimator, path: string | URL): Promise<void> {
  if (!isRecord(model) || typeof model.toJSON !== 'function') {
    const problem = `expected a model and then a path, but the first argument is ${show(model)}.`;
    throw invalidInput('saveModel', problem);
  }
  const saved = model.toJSON();
  await writeAtomically(readPath(path, 'saveModel'), (write) => writeJson(saved, write));
}

export async function writeJson(value: unknown, write: Write): Promise<void> {
  const { stringifyChunked } = await import('@discoveryjs/json-ext');
  for (const text of stringifyChunked(value, { highWaterMark: CHARACTERS_PER_WRITE }))
    await write(text);
  await write('\n');
}

/**
 * Loads what {@link saveModel} wrote. As with `fromJSON`, the type argument is not checked.
 *
 * @example
 * ```ts
 * await saveModel(new KMeans({ k: 1 }).fit([[1], [3]]), 'model.json');
 * const model = await loadModel<KMeans>('model.json');
 * console.log(model.centroids); // [ [ 2 ] ]
 * ```
 */
export async function loadModel<Model extends AnyEstimator = Estimator>(
  path: string | URL,
  options?: LoadOptions,
): Promise<Model> {
  const name = readPath(path, 'loadModel');
  try {
    return fromJSON<Model>(await readJson(name), options);
  } catch (error) {
    if (!(error instanceof FitkitError)) throw error;
    const message = error.message.replace(/^[\w.]*fromJSON:/, () => `loadModel: ${name}:`);
    throw new FitkitError(error.code, message, { cause: error.cause });
  }
}

async function readJson(path: string): Promise<object> {
  const { parseChunked } = await import('@discoveryjs/json-ext');
  try {
    return (await parseChunked(readText(path))) as object;
  } catch (error) {
    throw error instanceof FitkitError ? error : notJson('fromJSON', error);
  }
}

type Decoder = InstanceType<typeof TextDecoder>;

/** A lenient decoder would change the names of classes and columns without a word. */
function decodeChunk(decoder: Decoder, chunk: Uint8Array): string {
  try {
    return decoder.decode(chunk, { stream: true });
  } catch (cause) {
    const problem = 'it is not text in UTF-8. Save it as that, or save the model again.';
    throw new FitkitError('bad-model', `fromJSON: ${problem}`, { cause });
  }
}

async function* readText(path: string): AsyncGenerator<string> {
  const stream = inputFile(path).open();
  try {
    let decoder: Decoder | undefined;
    for (let chunk; (chunk = await solveAsync(stream.read()));) {
      decoder ??= new TextDecoder(detectEncoding(chunk), { fatal: true });
      yield decodeChunk(decoder, chunk);
    }
  } finally {
    stream.close();
  }
}
