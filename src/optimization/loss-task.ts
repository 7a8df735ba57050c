// The pass that every smooth solver is made of: the total loss, and its derivatives by the parameters.
import { addInto } from '../base/arrays.js';
import type { TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { addGram } from '../kernels/products.js';
import type { ProductSpace } from '../kernels/products.js';
import { pointLossOf, roomFor, softmax } from './point-loss.js';
import type { Loss } from './point-loss.js';
import { DenseTiles, tilesOf } from './tiles.js';
import type { Frame, Tiles } from './tiles.js';

export interface LossMessage extends Frame {
  readonly loss: Loss;
  readonly parameters: Float64Array;
  /** The gradient; that and the Hessian; or, in the gradient's place, the Hessian's diagonal. */
  readonly wants: 'gradient' | 'hessian' | 'diagonal';
}

/** Sums over the rows, by their weights. */
export interface LossSums {
  readonly loss: number;
  readonly gradient: Float64Array;
  /** Its upper triangle counts. */
  readonly hessian?: Float64Array;
}

export const lossTask: Task<TargetBlock, LossMessage, LossSums> = {
  name: 'optimization.loss',
  run(block, message) {
    const { parameters, wants } = message;
    const outputs = parameters.length / (block.columns + 1);
    const pairs = (outputs * (outputs + 1)) / 2;
    const dense =
      wants === 'hessian' ? new DenseTiles(block, message, parameters, pairs) : undefined;
    const tiles = dense ?? tilesOf(block, message, parameters);
    const rows =
      outputs > 1 ? new ClassRows(block, tiles, outputs) : new PointRows(block, tiles, message);

    let loss = 0;
    for (let first = 0; first < block.rows; first += tiles.rows) {
      const count = Math.min(tiles.rows, block.rows - first);
      tiles.load(first, count);
      loss += rows.writeSlopes(first, count);
      for (let k = 0; wants === 'diagonal' && k < outputs; k++) rows.writeCurvatures(k, k, k);
      tiles.add(wants === 'diagonal');
      if (dense) addGrams(dense.space, rows, count, outputs);
    }
    return { loss, gradient: tiles.finish(), hessian: dense && assemble(dense.space, outputs) };
  },
  combine: (earlier, later) => ({
    loss: earlier.loss + later.loss,
    gradient: addInto(earlier.gradient, later.gradient),
    hessian: earlier.hessian && addInto(earlier.hessian, later.hessian as Float64Array),
  }),
};

/** Turns a tile's predictions into its factors. Rows without weight get 0, whatever they hold. */
interface RowLosses {
  /** Sets the factors to the weighted slopes, and returns the weighted loss. */
  writeSlopes(first: number, count: number): number;
  /** Then sets one output's factors to the weighted second derivatives by outputs k and l. */
  writeCurvatures(k: number, l: number, output: number): void;
}

class PointRows implements RowLosses {
  readonly #block: TargetBlock;
  readonly #tiles: Tiles;
  readonly #lossAt: ReturnType<typeof pointLossOf>;
  readonly #out: Float64Array;
  readonly #curvatures: Float64Array;

  constructor(block: TargetBlock, tiles: Tiles, { loss, wants }: LossMessage) {
    [this.#block, this.#tiles] = [block, tiles];
    this.#lossAt = pointLossOf(loss);
    this.#out = roomFor(loss, wants !== 'gradient');
    this.#curvatures = new Float64Array(tiles.rows);
  }

  writeSlopes(first: number, count: number): number {
    const { targets, weights } = this.#block;
    const { predictions, factors } = this.#tiles;
    const [lossAt, out, curvatures] = [this.#lossAt, this.#out, this.#curvatures];
    let total = 0;
    for (let i = 0; i < count; i++) {
      const weight = weights ? weights[first + i] : 1;
      if (weight === 0) out.fill(0);
      else total += weight * lossAt(predictions[i], targets[first + i], out);
      factors[i] = weight * out[0];
      curvatures[i] = weight * out[out.length - 1];
    }
    return total;
  }

  writeCurvatures(): void {
    this.#tiles.factors.set(this.#curvatures);
  }
}

/** The multinomial loss. A target is the index of its class, and predictions become probabilities. */
class ClassRows implements RowLosses {
  readonly #block: TargetBlock;
  readonly #tiles: Tiles;
  readonly #chances: Float64Array;
  readonly #weights: Float64Array;

  constructor(block: TargetBlock, tiles: Tiles, outputs: number) {
    [this.#block, this.#tiles] = [block, tiles];
    this.#chances = new Float64Array(outputs);
    this.#weights = new Float64Array(tiles.rows);
  }

  writeSlopes(first: number, count: number): number {
    const { predictions, factors, rows } = this.#tiles;
    const chances = this.#chances;
    let total = 0;
    for (let i = 0; i < count; i++) {
      const weight = (this.#weights[i] = this.#block.weights?.[first + i] ?? 1);
      const own = this.#block.targets[first + i];
      for (let k = 0; k < chances.length; k++) chances[k] = weight && predictions[k * rows + i];
      total += weight * softmax(chances, own);
      for (let k = 0; k < chances.length; k++) {
        predictions[k * rows + i] = chances[k];
        factors[k * rows + i] = weight * (k === own ? chances[k] - 1 : chances[k]);
      }
    }
    return total;
  }

  writeCurvatures(k: number, l: number, output: number): void {
    const { predictions: chances, factors, rows } = this.#tiles;
    const same = Number(k === l);
    for (let i = 0; i < rows; i++) {
      factors[output * rows + i] =
        this.#weights[i] * chances[k * rows + i] * (same - chances[l * rows + i]);
    }
  }
}

function addGrams(space: ProductSpace, rows: RowLosses, count: number, outputs: number): void {
  for (let k = 0, pair = 0; k < outputs; k++) {
    for (let l = k; l < outputs; l++) {
      rows.writeCurvatures(k, l, 0);
      addGram(space, count, pair++);
    }
  }
}

/** The Hessian has a symmetric Gram matrix for each pair of outputs. */
function assemble({ grams, stride, columns }: ProductSpace, outputs: number): Float64Array {
  const width = columns + 1;
  const size = outputs * width;
  const hessian = new Float64Array(size * size);
  for (let k = 0, gram = 0; k < outputs; k++) {
    for (let l = k; l < outputs; l++, gram += stride * stride) {
      const corner = k * width * size + l * width;
      for (let a = 0; a < width; a++) {
        for (let b = a; b < width; b++) {
          hessian[corner + a * size + b] = hessian[corner + b * size + a] =
            grams[gram + a * stride + b];
        }
      }
    }
  }
  return hessian;
}
