// What `#threads` resolves to outside Node. See `imports` in package.json.
import { runHere } from './runner.js';
import type { Runner } from './runner.js';

/** A runner that uses the calling thread alone. */
export const createRunner: (threads?: number) => Runner = () => ({
  run: runHere,
  close: () => undefined,
});
