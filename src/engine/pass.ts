import type { Steps } from '../base/steps.js';
import type { Block, Blocks } from './blocks.js';
import type { RowState, StateArrays } from './row-state.js';

/**
 * The work that a pass does on one block. It depends on its arguments alone and changes nothing
 * but `state`, so it can run on any thread or machine, and again after a failure.
 */
export interface Task<
  B extends Block = Block,
  Message = unknown,
  Result = unknown,
  State extends StateArrays = StateArrays,
> {
  /** The name under which workers find it in the registry. */
  readonly name: string;
  /** The block's result: plain data and typed arrays that no one else holds. */
  run(block: B, message: Message, state: State): Result;
  /** The same with pauses, for a task whose blocks may be too long to hold the event loop for. */
  runInSteps?(block: B, message: Message, state: State): Steps<Result>;
  /**
   * Joins the results of two neighbouring runs of blocks, and may reuse either. It must be
   * associative up to rounding, so that a cluster can combine in a tree.
   */
  combine(earlier: Result, later: Result): Result;
}

/** A request to run a task on every block and combine the results in block order. */
export interface Pass {
  readonly blocks: Blocks;
  readonly task: Task;
  /** Plain data and typed arrays, which no one changes during the pass. */
  readonly message: unknown;
  readonly state?: RowState;
}

/**
 * An algorithm. It yields a pass and is resumed with the combined result, so it knows nothing of
 * where its blocks are. In long work of its own it yields `undefined`, as a chance to pause. One that
 * reads files also yields promises, and so needs `solveAsync`.
 */
export type Solver<Result> = Generator<Pass | Promise<unknown> | undefined, Result, unknown>;

/** Awaits a promise from inside a solver. */
export function* wait<Result>(promise: Promise<Result>): Solver<Result> {
  const [outcome] = (yield Promise.allSettled([promise])) as PromiseSettledResult<Result>[];
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

/** Runs one pass from inside a solver: `const total = yield* pass(data, task, message)`. */
export function* pass<B extends Block, Message, Result, State extends StateArrays>(
  blocks: Blocks<B>,
  task: Task<B, Message, Result, State>,
  message: NoInfer<Message>,
  state?: RowState<NoInfer<State>>,
): Solver<Result> {
  return (yield { blocks, task, message, state }) as Result;
}

/** Whether a pass can leave this thread. A user's function, as a member of the message, cannot. */
export function canTravel({ message }: Pass): boolean {
  if (typeof message !== 'object' || message === null) return true;
  return Object.values(message).every((member) => typeof member !== 'function');
}

/** Runs a pass's task on one block, here. */
export function* runBlock({ blocks, task, message, state }: Pass, listed: Block): Steps<unknown> {
  const block = blocks.load?.(listed) ?? listed;
  const own = state?.of(block) ?? {};
  return task.runInSteps
    ? yield* task.runInSteps(block, message, own)
    : task.run(block, message, own);
}
