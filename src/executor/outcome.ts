// What became of an order on some partitions, and how outcomes are combined.
import { FitkitError } from '../base/errors.js';
import type { ErrorCode } from '../base/errors.js';

/** A `FitkitError` as plain data. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export type Outcome<Value = unknown> =
  | { readonly value: Value }
  /** A fault of the data, which another attempt would not cure. */
  | { readonly failure: Failure }
  /** The partition has no rows. */
  | { readonly isEmpty: true }
  /** The executor lacks this partition or its state, so the order must come again with those. */
  | { readonly missing: number }
  /** Neighbours that cannot be combined until one of them is made up for. */
  | { readonly waiting: readonly Outcome<Value>[] };

export type Combine = (earlier: never, later: never) => unknown;

/** How many outcomes one task, or the driver, combines. */
export const FAN_IN = 32;

/** Anything but a `FitkitError` is thrown again, so that Spark retries the task. */
export function toFailure(error: unknown): Failure {
  if (error instanceof FitkitError) return { code: error.code, message: error.message };
  throw error;
}

export const toError = ({ code, message }: Failure): FitkitError => new FitkitError(code, message);

/** The value, or `undefined` if there are no rows. */
export function unwrap<Value>(outcome: Outcome<Value>): Value | undefined {
  if ('failure' in outcome) throw toError(outcome.failure);
  return 'value' in outcome ? outcome.value : undefined;
}

/** Goes from left to right, so that the bits do not depend on which tasks had to run again. */
export function combineOutcomes(outcomes: readonly Outcome[], combine: Combine): Outcome {
  if (outcomes.some((own) => 'missing' in own || 'waiting' in own)) return { waiting: outcomes };
  const failed = outcomes.find((own) => 'failure' in own);
  const values = outcomes.flatMap((own) => ('value' in own ? [own.value] : []));
  if (failed || values.length === 0) return failed ?? { isEmpty: true };
  return { value: values.reduce((earlier, later) => combine(earlier as never, later as never)) };
}

/** What a handler returns for a partition that has no rows. */
export const EMPTY = Symbol('fitkit.empty');
