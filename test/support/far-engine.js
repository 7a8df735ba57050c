import { findTask } from '../../dist/registry/tasks.js';

/**
 * An engine as unkind as a cluster. Everything is copied on the way there and back, tasks are found
 * by name, blocks run last to first, and each is run twice, with the first attempt thrown away.
 */
export function createFarEngine() {
  const stores = new WeakMap();
  const tasksRun = new Set();

  function stateOf({ state }, block) {
    if (!state) return {};
    if (!stores.has(state)) stores.set(state, new Map());
    const zeros = Object.entries(state.layout).map(([name, [type, width]]) => [
      name,
      new type(block.rows * width),
    ]);
    return structuredClone(stores.get(state).get(block.start) ?? Object.fromEntries(zeros));
  }

  function attempt(pass, block) {
    const state = stateOf(pass, block);
    const result = findTask(pass.task.name).run(
      copy(pass.blocks.load?.(block) ?? block),
      structuredClone(pass.message),
      state,
    );
    return { state, result: structuredClone(result) };
  }

  async function run(pass) {
    tasksRun.add(pass.task.name);
    const results = pass.blocks
      .list()
      .toReversed()
      .map((block) => {
        attempt(pass, block);
        const { state, result } = attempt(pass, block);
        stores.get(pass.state)?.set(block.start, state);
        return result;
      });
    return results
      .reverse()
      .reduce((earlier, later) => findTask(pass.task.name).combine(earlier, later));
  }

  return { tasksRun, open: () => ({ run, close() {} }) };
}

/** `structuredClone` would copy the whole buffer behind each view. */
function copy(block) {
  return Object.fromEntries(
    Object.entries(block).map(([name, value]) => [name, value?.slice?.() ?? value]),
  );
}
