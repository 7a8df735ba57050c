/** The kinds of {@link FitkitError}. */
export type ErrorCode =
  | 'invalid-option'
  | 'invalid-input'
  | 'not-fitted'
  | 'diverged'
  | 'bad-file'
  | 'bad-model'
  | 'limit'
  | 'engine';

/**
 * Every error that fitkit raises. The message says who, what was expected, what came and where,
 * and what to do. Programs should branch on `code`, not on the message.
 */
export class FitkitError extends Error {
  override readonly name = 'FitkitError';

  /** The kind of fault. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** An `invalid-input` error. Here and everywhere, `who` is the public call, such as `KMeans.fit`. */
export function invalidInput(who: string, problem: string): FitkitError {
  return new FitkitError('invalid-input', `${who}: ${problem}`);
}

/** An `invalid-option` error. */
export function invalidOption(who: string, problem: string): FitkitError {
  return new FitkitError('invalid-option', `${who}: ${problem}`);
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
