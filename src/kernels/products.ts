// Products of a tile of rows: with a vector, with its transpose, and with itself.
import { loadSimd } from './compiled/products.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** A tile, and what it is multiplied by. There are `outputs` vectors, one after the other. */
export interface ProductSpace {
  readonly columns: number;
  /** The length of a row of `tile`: a lead, the columns, one spare, and zeros up to a multiple of 4. */
  readonly stride: number;
  readonly tileRows: number;
  readonly raw: Float64Array;
  readonly center: Float64Array;
  readonly tile: Float64Array;
  /** `stride` values for each output, as has `sums`. */
  readonly vectors: Float64Array;
  readonly sums: Float64Array;
  /** `tileRows` values for each output, as has `factors`. */
  readonly products: Float64Array;
  readonly factors: Float64Array;
  readonly panels: Float64Array;
  /** Matrices of `stride` x `stride`, of which the upper triangles count. */
  readonly grams: Float64Array;
}

/** With fewer rows in a tile, a Gram product would spend its time on loading and storing the sums. */
const LEAST_GRAM_ROWS = 64;

/** Makes this thread's workspace one for products, with zeros for center, vectors and totals. */
export function createProductSpace(columns: number, outputs: number, grams = 0): ProductSpace {
  const stride = 4 * Math.ceil((columns + 2) / 4);
  const tileRows = Math.max(4 * Math.ceil(TILE_VALUES / 8 / stride), grams && LEAST_GRAM_ROWS);
  const arrays = createWorkspace({
    raw: [Float64Array, tileRows * columns],
    center: [Float64Array, columns],
    tile: [Float64Array, tileRows * stride],
    vectors: [Float64Array, outputs * stride],
    sums: [Float64Array, outputs * stride],
    products: [Float64Array, outputs * tileRows],
    factors: [Float64Array, outputs * tileRows],
    panels: [Float64Array, grams && 2 * tileRows * stride],
    grams: [Float64Array, grams * stride * stride],
  });
  for (const array of [arrays.center, arrays.vectors, arrays.sums, arrays.grams]) array.fill(0);
  return { ...arrays, columns, stride, tileRows };
}

/** Fills the tile from `raw`: each row is `lead`, and then its values less `center`. */
export function centerRows(space: ProductSpace, count: number, lead: number): void {
  const { raw, columns, center, tile, stride } = space;
  const simd = loadSimd();
  if (!simd) centerRowsTwin(space, count, lead);
  else
    simd.centerRows(
      raw.byteOffset,
      count,
      columns,
      center.byteOffset,
      lead,
      tile.byteOffset,
      8 * stride,
    );
  if (count % 4 !== 0) tile.fill(0, count * stride, (count + 4 - (count % 4)) * stride);
}

/** {@link centerRows} without SIMD. */
export function centerRowsTwin(space: ProductSpace, count: number, lead: number): void {
  const { raw, columns, center, tile, stride } = space;
  tile.fill(0, 0, count * stride);
  for (let i = 0; i < count; i++) {
    tile[i * stride] = lead;
    for (let j = 0; j < columns; j++) tile[i * stride + 1 + j] = raw[i * columns + j] - center[j];
  }
}

/** Sets an output's `products` to the dot product of each row with its vector. */
export function multiplyRows(space: ProductSpace, count: number, output: number): void {
  const simd = loadSimd();
  if (!simd) {
    multiplyRowsTwin(space, count, output);
    return;
  }
  const { tile, stride, vectors, products, tileRows } = space;
  const [vector, out] = [
    addressOf(vectors, output * stride),
    addressOf(products, output * tileRows),
  ];
  simd.multiplyRows(tile.byteOffset, count, 8 * stride, vector, out);
}

/** {@link multiplyRows} without SIMD. Even and odd places are summed apart, as they are there. */
export function multiplyRowsTwin(space: ProductSpace, count: number, output: number): void {
  const { tile, stride, vectors, products, tileRows } = space;
  for (let i = 0; i < count; i++) {
    let [even, odd] = [0, 0];
    for (let j = 0; j < stride; j += 2) {
      even += tile[i * stride + j] * vectors[output * stride + j];
      odd += tile[i * stride + j + 1] * vectors[output * stride + j + 1];
    }
    products[output * tileRows + i] = even + odd;
  }
}

/** Adds each row, times its factor, to an output's `sums`. */
export function addRows(space: ProductSpace, count: number, output: number): void {
  const { tile, stride, factors, sums, tileRows } = space;
  for (let i = count; i % 4 !== 0; i++) factors[output * tileRows + i] = 0;
  const simd = loadSimd();
  if (!simd) {
    addRowsTwin(space, count, output);
    return;
  }
  const [own, total] = [addressOf(factors, output * tileRows), addressOf(sums, output * stride)];
  simd.addRows(tile.byteOffset, count, 8 * stride, own, total);
}

/** {@link addRows} without SIMD, four rows at a time. */
export function addRowsTwin(space: ProductSpace, count: number, output: number): void {
  const { tile, stride, factors, sums, tileRows } = space;
  const term = (i: number, j: number): number =>
    factors[output * tileRows + i] * tile[i * stride + j];
  for (let i = 0; i < count; i += 4) {
    for (let j = 0; j < stride; j++) {
      sums[output * stride + j] += term(i, j) + term(i + 1, j) + (term(i + 2, j) + term(i + 3, j));
    }
  }
}

/** Adds each row's product with itself, times the first output's factor, to one of the `grams`. */
export function addGram(space: ProductSpace, count: number, index: number): void {
  const simd = loadSimd();
  if (!simd) {
    addGramTwin(space, count, index);
    return;
  }
  const { tile, stride, factors, panels, grams } = space;
  const gram = addressOf(grams, index * stride * stride);
  simd.addGram(tile.byteOffset, count, 8 * stride, factors.byteOffset, panels.byteOffset, gram);
}

/** {@link addGram} without SIMD. */
export function addGramTwin(space: ProductSpace, count: number, index: number): void {
  const { tile, stride, factors, grams } = space;
  for (let a = 0; a < stride; a++) {
    for (let b = a - (a % 4); b < stride; b++) {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        if (factors[i] !== 0) sum += tile[i * stride + a] * factors[i] * tile[i * stride + b];
      }
      grams[(index * stride + a) * stride + b] += sum;
    }
  }
}

function addressOf(array: Float64Array, at: number): number {
  return array.byteOffset + 8 * at;
}
