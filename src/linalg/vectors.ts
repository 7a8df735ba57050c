/** The dot product of `a[i..i + length)` and `b[j..j + length)`. Four sums let the additions overlap. */
export function dot(a: Float64Array, b: Float64Array, i = 0, j = 0, length = a.length): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  const end = i + length;
  for (; i + 3 < end; i += 4, j += 4) {
    first += a[i] * b[j];
    second += a[i + 1] * b[j + 1];
    third += a[i + 2] * b[j + 2];
    fourth += a[i + 3] * b[j + 3];
  }
  for (; i < end; i++, j++) first += a[i] * b[j];
  return first + second + (third + fourth);
}

/** Adds `factor` times `b[j..j + length)` to `a[i..i + length)`, and returns `a`. */
export function addScaled(
  a: Float64Array,
  factor: number,
  b: Float64Array,
  i = 0,
  j = 0,
  length = a.length,
): Float64Array {
  for (const end = i + length; i < end; i++, j++) a[i] += factor * b[j];
  return a;
}

/** a − b, as a new vector. */
export function subtract(a: Float64Array, b: Float64Array): Float64Array {
  return addScaled(a.slice(), -1, b);
}

/** A row-major matrix times a vector. */
export function multiply(
  matrix: Float64Array,
  vector: Float64Array,
  rows = vector.length,
): Float64Array {
  return new Float64Array(rows).map((_, i) => dot(vector, matrix, 0, i * vector.length));
}

/** The upper triangle of a square matrix, row after row. */
export function packUpper(matrix: Float64Array, size: number): Float64Array {
  const packed = new Float64Array((size * (size + 1)) / 2);
  for (let i = 0, at = 0; i < size; at += size - i++) {
    packed.set(matrix.subarray(i * size + i, (i + 1) * size), at);
  }
  return packed;
}

/** The reverse of {@link packUpper}, with zeros below the diagonal. */
export function unpackUpper(packed: Float64Array, size: number): Float64Array {
  const matrix = new Float64Array(size * size);
  for (let i = 0, at = 0; i < size; at += size - i++) {
    matrix.set(packed.subarray(at, at + size - i), i * size + i);
  }
  return matrix;
}

/** Copies the upper triangle of a square matrix into the lower, and returns the matrix. */
export function mirrorUpper(matrix: Float64Array, size: number): Float64Array {
  for (let i = 1; i < size; i++)
    for (let j = 0; j < i; j++) matrix[i * size + j] = matrix[j * size + i];
  return matrix;
}

/** The transpose of a row-major matrix, a strip at a time, so that both sides stay in the cache. */
export function transpose(matrix: Float64Array, rows: number, columns: number): Float64Array {
  const transposed = new Float64Array(rows * columns);
  for (let first = 0; first < rows; first += 32) {
    const end = Math.min(rows, first + 32);
    for (let j = 0; j < columns; j++) {
      for (let i = first; i < end; i++) transposed[j * rows + i] = matrix[i * columns + j];
    }
  }
  return transposed;
}
