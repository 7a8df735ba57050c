import type { Task } from '../engine/pass.js';

/** Combines the results of blocks in block order, whatever order they arrive in. */
export class OrderedTotal {
  /** How many blocks, from the first on, are in `total`. */
  count = 0;
  total: unknown;
  readonly #task: Task;
  readonly #early = new Map<number, unknown>();

  constructor(task: Task) {
    this.#task = task;
  }

  add(index: number, result: unknown): void {
    this.#early.set(index, result);
    for (; this.#early.has(this.count); this.count++) {
      const next = this.#early.get(this.count);
      this.#early.delete(this.count);
      this.total = this.count === 0 ? next : this.#task.combine(this.total, next);
    }
  }
}
