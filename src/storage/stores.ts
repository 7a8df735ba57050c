// What a step of a fit makes of its feed, whether the rows are on this machine or on a cluster.
import type { Columns, Schema } from '../data/columns.js';
import type { Rows } from '../data/rows.js';
import type { Cutting, Data, Relabelling } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import type { Feed } from './feed.js';
import type { TargetsSummary } from './stored-targets.js';
import type { Tables } from './table-blocks.js';

/** A fitted transformer: as code for rows that are here, and in its saved form for rows that are not. */
export interface Step<Input> {
  apply(x: Input): Solver<Rows>;
  save(): object;
}

/** How stored rows are seen. */
export interface View extends Cutting {
  readonly weights?: Float64Array;
  readonly hasTargets?: boolean;
  readonly relabellings?: readonly Relabelling[];
}

export interface RowsSummary {
  readonly rows: number;
  readonly columns: number;
  readonly isSparse: boolean;
  /** How many values are stored. */
  readonly values: number;
  readonly schema: Schema | undefined;
  readonly targets: TargetsSummary;
}

/** All rows in memory. */
export interface WholeRows {
  readonly x: Rows;
  readonly y: ArrayLike<unknown> | undefined;
}

/** What a model that keeps its rows can do about rows on a cluster. */
export interface FarRows {
  /** Plain data from which a cluster can read them again. */
  readonly reference: object;
  /** Brings them to this process. */
  collect(who: string): Solver<WholeRows>;
}

/** Checked rows of numbers. */
export interface RowStore {
  readonly summary: RowsSummary;
  readonly far?: FarRows;
  /** The rows as blocks. */
  view(view: View): Data;
  /** For a model that needs them so, if they are here and within the budget. */
  whole(who: string): WholeRows;
  /** What a fitted transformer makes of the rows. Once that has been read, they are let go. */
  map(step: Step<Rows>): Feed;
}

/** Columns of any type. */
export interface TableStore extends Schema {
  readonly rows: number;
  /** Whether the parts were tables, rather than matrices. */
  readonly isNamed: boolean;
  view(weights?: Float64Array): Tables;
  /** A table of one of the columns, in the form that a step takes. */
  column(place: number): unknown;
  /** What a fitted transformer makes of some columns, in that form too. The table is then let go. */
  map(names: readonly string[], step: Step<Columns>): Solver<unknown>;
}
