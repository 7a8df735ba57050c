// A tree as text.
import { FitkitError } from '../base/errors.js';
import { showCount } from '../base/show.js';
import { toPlainText } from '../formats/text-table.js';
import { LEAF } from '../kernels/walk.js';
import type { Forest } from './forest.js';

/** The options of a tree's `rules`. */
export interface RulesOptions {
  /** The name of each column. By default those of the table that it was fitted on, or `x0`, `x1` and so on. */
  readonly names?: readonly string[] | undefined;
  /** How many levels to show. By default, all. */
  readonly maxDepth?: number | undefined;
  /** Which tree of a forest. Default 0. */
  readonly tree?: number | undefined;
}

const MOST_CHARACTERS = 2 ** 27;

interface Printing extends Required<RulesOptions> {
  /** Whether to say which way gaps go. */
  readonly showsGaps: boolean;
  readonly describeLeaf: (values: Float64Array) => string;
  readonly who: string;
}

export function printRules(forest: Forest, printing: Printing): string {
  const { columns, children } = forest;
  const lines: string[] = [];
  const stack = [{ node: forest.roots[printing.tree], depth: 0, rule: '' }];
  let length = 0;
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, depth, rule } = next;
    let outcome = '';
    if (columns[node] === LEAF) outcome = printLeaf(forest, node, printing);
    else if (depth >= printing.maxDepth) outcome = '…';
    else {
      const [left, right] = rulesOf(forest, node, printing);
      stack.push(
        { node: children[node] + 1, depth: depth + 1, rule: right },
        { node: children[node], depth: depth + 1, rule: left },
      );
    }
    const line = toPlainText(
      depth === 0 ? outcome : `${'  '.repeat(depth - 1)}if ${rule}: ${outcome}`.trimEnd(),
    );
    if (line) lines.push(line);
    length += line.length;
    if (length > MOST_CHARACTERS) {
      const problem = 'the rules are too long for one text';
      throw new FitkitError('limit', `${printing.who}: ${problem}. Pass a maxDepth.`);
    }
  }
  return lines.join('\n');
}

function printLeaf(forest: Forest, node: number, { describeLeaf }: Printing): string {
  const { children, thresholds, values, outputs } = forest;
  const outcome = describeLeaf(values.subarray(children[node], children[node] + outputs));
  return `${outcome}, from ${showCount(thresholds[node], 'row')}`;
}

function rulesOf(
  { columns, thresholds, gapsGoLeft }: Forest,
  node: number,
  { names, showsGaps }: Printing,
): string[] {
  const name = names[columns[node]];
  if (thresholds[node] === Infinity) return [`${name} is present`, `${name} is missing`];
  const threshold = tidy(thresholds[node]);
  const rules = [`${name} <= ${threshold}`, `${name} > ${threshold}`];
  if (showsGaps) rules[gapsGoLeft[node] ? 0 : 1] += ' or is missing';
  return rules;
}

/** Fifteen digits drop what halving has added to a decimal. Long whole numbers, such as times, need all. */
function tidy(threshold: number): number {
  return Math.abs(threshold) < 1e14 ? Number(threshold.toPrecision(15)) : threshold;
}
