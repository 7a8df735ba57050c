/**
 * Work on the calling thread that can be paused. It yields every millisecond or so, which is where
 * an asynchronous caller lets the event loop run and notices a cancellation.
 */
export type Steps<Result> = Generator<undefined, Result, unknown>;

/** Roughly how many values a step handles. */
const VALUES_PER_STEP = 65_536;

/** Runs the steps to their end without pausing. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/**
 * Calls `work` on consecutive ranges of `count` items, pausing between them. The loop stays in a
 * plain function because engines optimise those better than generators.
 */
export function* inSteps(
  count: number,
  valuesPerItem: number,
  work: (from: number, to: number) => void,
): Steps<void> {
  const stride = Math.ceil(VALUES_PER_STEP / Math.max(1, valuesPerItem));
  for (let from = 0; from < count; from += stride) {
    if (from > 0) yield;
    work(from, Math.min(count, from + stride));
  }
}

/** Steps that have their result already. */
export function* now<Result>(result: Result): Steps<Result> {
  yield;
  return result;
}
