// What a model has to say about some rows, as the table that is written.
import { isList, isRecord } from '../base/arrays.js';
import { selectColumns } from '../data/columns.js';
import type { Column, Columns } from '../data/columns.js';
import type { Label } from '../data/labels.js';
import { toMatrix } from '../data/matrix.js';
import { readColumn } from '../data/read-table.js';
import { toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, flatten } from '../estimator/pipeline-steps.js';
import { nameColumns } from '../formats/csv-header.js';
import type { Neighbor } from '../neighbors/neighbor-lists.js';
import { isTablePart } from '../storage/feed.js';
import type { Part } from '../storage/feed.js';

/** What is written for each row. */
export interface Wishes {
  readonly who: string;
  /** The columns that go to the model, if the rows have names. */
  readonly features: readonly string[];
  readonly keep?: readonly string[];
  readonly probabilities?: boolean;
}

export interface Answers {
  readonly predictions: readonly unknown[];
  readonly probabilities?: readonly (readonly number[])[];
  readonly classes?: readonly Label[];
}

/** Some rows as a model takes them. */
export function toInput(x: Part['x'], { features, who }: Wishes): unknown {
  return isTablePart(x) ? toTable(selectColumns(x, features, who)) : toMatrix(x);
}

export function* predictPart(model: AnyEstimator, x: Part['x'], wishes: Wishes): Solver<Columns> {
  const input = toInput(x, wishes);
  const predictions = call(model, 'predict', input) as unknown[];
  if (!wishes.probabilities) return yield* tabulate(x, { predictions }, wishes);
  const probabilities = call(model, 'predictProbabilities', input) as number[][];
  const { classes } = flatten([model]).at(-1) as Pick<Answers, 'classes'>;
  return yield* tabulate(x, { predictions, probabilities, classes }, wishes);
}

/** The table for a source without rows. */
export function noPredictions({ keep = [] }: Wishes): Columns {
  return { rows: 0, names: [...keep, 'prediction'], columns: [] };
}

/** The kept columns of some rows, and then the answers. */
export function* tabulate(
  x: Part['x'],
  answers: Answers,
  { keep = [], who }: Wishes,
): Solver<Columns> {
  const table = isTablePart(x) ? x : { rows: x.rows, names: [], columns: [] };
  const [lists, { probabilities = [] }] = [listsOf(answers.predictions), answers];
  probabilities.at(0)?.forEach((_, k) => {
    lists.push([
      `probability_${String(answers.classes?.[k] ?? k)}`,
      probabilities.map((row) => row[k]),
    ]);
  });
  const columns: Column[] = [...selectColumns(table, keep, who, 'the source').columns];
  for (const [, list] of lists) {
    // Classes of several types can share a column only as text.
    const cells = list.some((cell) => typeof cell !== typeof list[0]) ? list.map(String) : list;
    columns.push(yield* readColumn(cells, who, (row) => `the prediction for x[${row}]`));
  }
  return { rows: x.rows, names: nameColumns([...keep, ...lists.map(([name]) => name)]), columns };
}

/** The columns that predictions take. A list of neighbours takes two for each. */
function listsOf(predictions: readonly unknown[]): [name: string, cells: readonly unknown[]][] {
  if (!isList(predictions[0]) || !isRecord(predictions[0][0])) return [['prediction', predictions]];
  const lists = predictions as Neighbor[][];
  return lists[0].flatMap((_, k) =>
    (['index', 'distance'] as const).map((name): [string, number[]] => [
      `${name}_${k + 1}`,
      lists.map((list) => list[k][name]),
    ]),
  );
}
