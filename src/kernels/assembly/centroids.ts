// The centroids that the other kernels work on, set once for each workspace.

/** k x columns float64 values. */
export let centroids: usize = 0;
export let k: i32 = 0;
export let columns: i32 = 0;

export function useCentroids(address: usize, count: i32, width: i32): void {
  centroids = address;
  k = count;
  columns = width;
}

/** The address of a row in a float64 matrix of the given width. */
// @inline
export function rowAt(matrix: usize, row: i32, width: i32): usize {
  return matrix + ((<usize>row * <usize>width) << 3);
}
