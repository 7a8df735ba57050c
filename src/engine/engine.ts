import type { Pass } from './pass.js';

/**
 * Somewhere other than this process to run the passes of `fitAsync`, such as a cluster. Its members
 * are for fitkit's own engines, and are not part of the public interface.
 */
export interface Engine {
  /** @internal */
  open(signal?: AbortSignal): Session;
}

/** One solver's use of an engine. */
export interface Session {
  /**
   * Runs the task on every block and combines the results in a fixed order. The engine keeps the
   * pass's state beside each block, and gives a task that it runs again the state from before.
   */
  run(pass: Pass): Promise<unknown>;
  /** Lets go of the blocks and the states. */
  close(): void;
}
