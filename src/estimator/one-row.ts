/**
 * A transformer's shortcut for a single row, which spares `predictOne` all matrices and passes. It
 * gives the same bits as `transform`, and makes the same checks.
 */
export const TRANSFORM_ONE = Symbol.for('fitkit.transformOne');

export interface HasShortcut {
  [TRANSFORM_ONE](row: unknown): number[];
}
