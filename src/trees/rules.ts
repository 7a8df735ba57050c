// A tree as text.
import { FitkitError } from '../base/errors.js';
import { showCount } from '../base/show.js';
import { toPlainText } from '../formats/text-table.js';
import { LEAF } from '../kernels/walk.js';
import type { Forest } from './forest.js';

/** The options of a tree's `rules`. */
export interface RulesOptions {
  /** The name of each column. By default those of the table that it was fitted on, or `x0`, `x1` and so on. */
  readonly names?: readonly string[];
  /** How many levels to show. By default, all. */
  readonly maxDepth?: number;
  /** Which tree of a forest. Default 0. */
  readonly tree?: number;
}

const MOST_CHARACTERS = 2 ** 27;

interface Printing extends Required<RulesOptions> {
  /** Whether to say which way gaps go. */
  readonly showsGaps: boolean;
  readonly describeLeaf: (values: Float64Array) => string;
  readonly who: string;
}

export function printRules(forest: Forest, printing: Printing): string {
  const { columns, children, thresholds, values, outputs } = forest;
  const [lines, stack] = [
    [] as string[],
    [{ node: forest.roots[printing.tree], depth: 0, rule: '' }],
  ];
  for (let next, length = 0; (next = stack.pop()); length += lines.at(-1)?.length ?? 0) {
    if (length > MOST_CHARACTERS) {
      throw new FitkitError(
        'limit',
        `${printing.who}: the rules are too long for one text. Pass a maxDepth.`,
      );
    }
    const { node, depth, rule } = next;
    let outcome = '…';
    if (columns[node] === LEAF) {
      const leaf = printing.describeLeaf(values.subarray(children[node], children[node] + outputs));
      outcome = `${leaf}, from ${showCount(thresholds[node], 'row')}`;
    } else if (depth < printing.maxDepth) {
      const [left, right] = rulesOf(forest, node, printing);
      stack.push(
        { node: children[node] + 1, depth: depth + 1, rule: right },
        { node: children[node], depth: depth + 1, rule: left },
      );
      outcome = '';
    }
    const line =
      depth === 0 ? outcome : `${'  '.repeat(depth - 1)}if ${rule}: ${outcome}`.trimEnd();
    if (line) lines.push(toPlainText(line));
  }
  return lines.join('\n');
}

function rulesOf(
  { columns, thresholds, gapsGoLeft }: Forest,
  node: number,
  { names, showsGaps }: Printing,
): string[] {
  const name = names[columns[node]];
  if (thresholds[node] === Infinity) return [`${name} is present`, `${name} is missing`];
  // Fifteen digits drop what halving has added to a decimal.
  const threshold = Number(thresholds[node].toPrecision(15));
  return ['<=', '>'].map(
    (sign, side) =>
      `${name} ${sign} ${threshold}${showsGaps && gapsGoLeft[node] !== side ? ' or is missing' : ''}`,
  );
}
