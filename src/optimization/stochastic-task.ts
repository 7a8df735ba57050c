// An epoch of stochastic gradient descent. Each block runs its own, and their ends are averaged.
import { addInto } from '../base/arrays.js';
import { createRandom, shuffledRange } from '../base/random.js';
import { rowStart } from '../data/rows.js';
import type { TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { rateAt } from './learning-rate.js';
import type { Schedule } from './learning-rate.js';
import { softThreshold } from './objective.js';
import { pointLossOf, roomFor } from './point-loss.js';
import type { Loss } from './point-loss.js';

export interface EpochMessage {
  readonly loss: Loss;
  readonly parameters: Float64Array;
  readonly l1: number;
  readonly l2: number;
  readonly schedule: Schedule;
  readonly batchSize: number;
  /** The weight of an average row. */
  readonly meanWeight: number;
  /** Counted from 1. */
  readonly epoch: number;
  readonly seed: number;
}

/** Returns the parameters at the end, times the block's rows. */
export const epochTask: Task<TargetBlock, EpochMessage, Float64Array> = {
  name: 'optimization.epoch',
  run(block, message) {
    const { loss, batchSize, epoch, meanWeight } = message;
    const order = shuffledRange(
      block.rows,
      createRandom(message.seed, 'epoch', epoch, block.start),
    );
    const [lossAt, out] = [pointLossOf(loss), roomFor(loss, false)];
    const model = new LazyModel(block, message);
    const slopes = new Float64Array(Math.min(batchSize, block.rows));
    let step = (epoch - 1) * Math.ceil(block.rows / batchSize);
    for (let first = 0; first < block.rows; first += batchSize) {
      const count = Math.min(batchSize, block.rows - first);
      for (let i = 0; i < count; i++) {
        const row = order[first + i];
        const weight = block.weights?.[row] ?? 1;
        if (weight > 0) lossAt(model.predict(row), block.targets[row], out);
        slopes[i] = weight && (weight / meanWeight) * out[0];
      }
      // A last, short batch takes a step that is as much shorter.
      const rate = (rateAt(message.schedule, ++step) * count) / slopes.length;
      model.shrink(rate);
      for (let i = 0; i < count; i++) model.add(order[first + i], (-rate * slopes[i]) / count);
      model.threshold(rate);
    }
    return model.finish().map((value) => value * block.rows);
  },
  combine: addInto,
};

/** Parameters to which the penalty is applied only when a row needs them, so sparse steps are short. */
class LazyModel {
  readonly #block: TargetBlock;
  readonly #message: EpochMessage;
  readonly #parameters: Float64Array;
  /** The product of all l2 factors so far, and the sum of all l1 thresholds. */
  #scale = 1;
  #cut = 0;
  /** The same when each weight was last brought up to date. */
  readonly #scales: Float64Array;
  readonly #cuts: Float64Array;

  constructor(block: TargetBlock, message: EpochMessage) {
    [this.#block, this.#message] = [block, message];
    this.#parameters = message.parameters.slice();
    this.#scales = new Float64Array(this.#parameters.length).fill(1);
    this.#cuts = new Float64Array(this.#parameters.length);
  }

  predict(row: number): number {
    const { values, indices } = this.#block;
    const [start, end] = [rowStart(this.#block, row), rowStart(this.#block, row + 1)];
    let sum = this.#parameters[0];
    for (let at = start; at < end; at++)
      sum += values[at] * this.#update(1 + (indices ? indices[at] : at - start));
    return sum;
  }

  add(row: number, factor: number): void {
    const { values, indices } = this.#block;
    const [start, end] = [rowStart(this.#block, row), rowStart(this.#block, row + 1)];
    this.#parameters[0] += factor;
    for (let at = start; at < end; at++) {
      const j = 1 + (indices ? indices[at] : at - start);
      this.#parameters[j] = this.#update(j) + factor * values[at];
    }
  }

  shrink(rate: number): void {
    this.#scale *= 1 - rate * this.#message.l2;
    if (Math.abs(this.#scale) > 1e-100) return;
    this.finish();
    this.#scales.fill((this.#scale = 1));
  }

  threshold(rate: number): void {
    this.#cut += rate * this.#message.l1;
  }

  finish(): Float64Array {
    for (let j = 1; j < this.#parameters.length; j++) this.#update(j);
    return this.#parameters;
  }

  #update(j: number): number {
    if (this.#scales[j] !== this.#scale || this.#cuts[j] !== this.#cut) {
      const scaled = this.#parameters[j] * (this.#scale / this.#scales[j]);
      this.#parameters[j] = softThreshold(scaled, this.#cut - this.#cuts[j]);
      this.#scales[j] = this.#scale;
      this.#cuts[j] = this.#cut;
    }
    return this.#parameters[j];
  }
}
