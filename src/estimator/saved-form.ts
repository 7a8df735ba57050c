import { isRecord } from '../base/arrays.js';
import { FitkitError, messageOf } from '../base/errors.js';
import { show } from '../base/show.js';
import type { Json } from './encode.js';

/** The version of the saved form that this release writes. */
const VERSION = 1;

/** A model as plain JSON. */
export interface SavedModel {
  /** Marks the file as ours. */
  readonly format: 'fitkit';
  /** The version of this form, not of the package. */
  readonly version: number;
  /** The estimator's class, such as `KMeans`. */
  readonly type: string;
  /** The options that it was fitted with. */
  readonly options: Json;
  /** What it has learned, or `null` if it is unfitted. */
  readonly state: Json;
}

/** A class whose instances can be loaded. Every subclass of the base classes is one. */
export interface EstimatorClass<Model = unknown> {
  /** The name under which it is saved. By default, the name of the class. */
  readonly type?: string;
  /** The name of the class. */
  readonly name: string;
  /** Loads one. */
  fromJSON(saved: string | object, options?: LoadOptions): Model;
}

/** What loading may be told. */
export interface LoadOptions {
  /** Classes of the user's own that the saved model may hold. */
  readonly types?: readonly EstimatorClass[] | undefined;
}

/** The name under which a class is saved. It is not inherited, or a subclass would load as its parent. */
export function typeOf(estimatorClass: { readonly type?: string; readonly name: string }): string {
  return (Object.hasOwn(estimatorClass, 'type') && estimatorClass.type) || estimatorClass.name;
}

export function writeSavedForm(type: string, options: Json, state: Json): SavedModel {
  return { format: 'fitkit', version: VERSION, type, options, state };
}

/** A `bad-model` error. */
export function badModel(who: string, problem: string, cause?: unknown): FitkitError {
  return new FitkitError('bad-model', `${who}: ${problem}`, { cause });
}

/** The error for a model that is of our form but does not hold together. */
export function damagedModel(who: string, cause: unknown): FitkitError {
  if (cause instanceof FitkitError && cause.code === 'bad-model') return cause;
  const detail = messageOf(cause).replace(/\.$/, '');
  return badModel(who, `the saved model is damaged (${detail}). Save it again.`, cause);
}

/** Checks the outer form of a saved model, and that it has the expected type if one is given. */
export function readSavedForm(input: unknown, who: string, expectedType?: string): SavedModel {
  const saved = typeof input === 'string' ? parse(input, who) : input;
  if (!isRecord(saved) || saved.format !== 'fitkit') {
    const found = isRecord(saved) ? `an object whose format is ${show(saved.format)}` : show(saved);
    throw badModel(
      who,
      `expected a saved model, with format 'fitkit', but got ${found}. ` +
        'Pass the text of JSON.stringify(model), or the object of model.toJSON().',
    );
  }
  const { version, type, options, state } = saved;
  if (typeof version === 'number' && version > VERSION) {
    const problem = `the model has format version ${version}, and this fitkit reads up to ${VERSION}`;
    throw badModel(who, `${problem}. Upgrade fitkit to load a newer model.`);
  }
  if (
    version !== VERSION ||
    typeof type !== 'string' ||
    !isRecord(options) ||
    state === undefined
  ) {
    throw damagedModel(who, 'it lacks a valid version, type, options or state');
  }
  if (expectedType !== undefined && type !== expectedType) {
    const problem = `expected a saved ${expectedType}, but its type is ${show(type)}`;
    throw badModel(who, `${problem}. Load it with fromJSON, which knows every type.`);
  }
  return saved as unknown as SavedModel;
}

function parse(text: string, who: string): unknown {
  try {
    // Editors on Windows add a byte-order mark.
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (cause) {
    throw notJson(who, cause);
  }
}

export function notJson(who: string, cause: unknown): FitkitError {
  const problem = 'the text is not complete JSON; it may have been cut short';
  return badModel(who, `${problem}. Pass all the text of JSON.stringify(model).`, cause);
}

/** Loads a model whose class is one of `types`. */
export function loadWith(input: unknown, types: readonly EstimatorClass[], who: string): unknown {
  const saved = readSavedForm(input, who);
  const found = types.find((candidate) => typeOf(candidate) === saved.type);
  if (found) return found.fromJSON(saved, { types });
  throw badModel(
    who,
    `the type ${show(saved.type)} is unknown. If it is a class of yours, pass it in ` +
      '{ types: [...] }; if it is from a newer fitkit, upgrade.',
  );
}
