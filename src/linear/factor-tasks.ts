// The careful passes of exact least squares. They see a row as (1, x − center, y − targetCenter).
import { productError, sumError } from '../base/double-double.js';
import { rowStart } from '../data/rows.js';
import type { TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import type { ProductSpace } from '../kernels/products.js';
import { absorbRows, mergeTriangles } from '../linalg/householder.js';
import type { Triangle } from '../linalg/triangle.js';
import { DenseTiles } from '../optimization/tiles.js';
import type { Frame } from '../optimization/tiles.js';

export interface FactorFrame extends Frame {
  readonly targetCenter: number;
}

/** Visits each tile, with the targets in its spare column and the weights as its factors. */
function visitTiles(
  block: TargetBlock,
  frame: FactorFrame,
  visit: (space: ProductSpace, count: number) => void,
): void {
  const tiles = new DenseTiles(block, frame, new Float64Array(0), 1);
  const { tile, stride, factors } = tiles.space;
  for (let first = 0; first < block.rows; first += tiles.rows) {
    const count = Math.min(tiles.rows, block.rows - first);
    tiles.load(first, count);
    for (let i = 0; i < count; i++) {
      tile[i * stride + block.columns + 1] = block.targets[first + i] - frame.targetCenter;
      factors[i] = block.weights ? block.weights[first + i] : 1;
    }
    visit(tiles.space, count);
  }
}

/** The triangular factor of the weighted rows, by orthogonal steps alone. */
export const factorTask: Task<TargetBlock, FactorFrame, Triangle> = {
  name: 'linear.factor',
  run(block, frame) {
    const size = block.columns + 2;
    const triangle = { size, values: new Float64Array(size * size) };
    visitTiles(block, frame, ({ tile, stride, factors }, count) => {
      for (let i = 0; block.weights && i < count; i++) {
        const root = Math.sqrt(factors[i]);
        for (let at = i * stride; at < i * stride + size; at++) tile[at] = root && root * tile[at];
      }
      absorbRows(triangle, tile, count, stride);
    });
    return triangle;
  },
  combine: mergeTriangles,
};

/** Σ w r (1, x) to twice the usual digits, as a high and a low part, and Σ w r². */
export interface Residuals {
  readonly high: Float64Array;
  readonly low: Float64Array;
  squares: number;
}

/** What is left of the normal equations at some parameters, with r = y − w·x − b. */
export const residualTask: Task<TargetBlock, { parameters: Float64Array }, Residuals> = {
  name: 'linear.residuals',
  run(block, { parameters }) {
    const size = parameters.length;
    const sums = { high: new Float64Array(size), low: new Float64Array(size), squares: 0 };
    for (let row = 0; row < block.rows; row++) {
      const weight = block.weights ? block.weights[row] : 1;
      if (weight > 0) addResidual(block, row, weight, parameters, sums);
    }
    return sums;
  },
  combine(earlier, later) {
    later.high.forEach((high, j) => {
      addPrecisely(earlier, j, high, later.low[j]);
    });
    earlier.squares += later.squares;
    return earlier;
  },
};

function addResidual(
  block: TargetBlock,
  row: number,
  weight: number,
  parameters: Float64Array,
  sums: Residuals,
): void {
  const { values, indices } = block;
  const [start, end] = [rowStart(block, row), rowStart(block, row + 1)];
  let high = block.targets[row] - parameters[0];
  let low = sumError(block.targets[row], -parameters[0], high);
  for (let at = start; at < end; at++) {
    const factor = -parameters[1 + (indices ? indices[at] : at - start)];
    const product = values[at] * factor;
    const sum = high + product;
    low += sumError(high, product, sum) + productError(values[at], factor, product);
    high = sum;
  }
  const residual = high + low;
  const pull = weight * residual;
  const rest = weight * sumError(high, low, residual) + productError(weight, residual, pull);
  sums.squares += pull * residual;
  addPrecisely(sums, 0, pull, rest);
  for (let at = start; at < end; at++) {
    const product = values[at] * pull;
    const error = productError(values[at], pull, product) + values[at] * rest;
    addPrecisely(sums, 1 + (indices ? indices[at] : at - start), product, error);
  }
}

function addPrecisely({ high, low }: Residuals, j: number, value: number, error: number): void {
  const sum = high[j] + value;
  low[j] += sumError(high[j], value, sum) + error;
  high[j] = sum;
}
