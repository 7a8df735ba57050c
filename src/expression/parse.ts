// From text to a checked tree. mathjs only parses: nothing is ever evaluated by it.
import { create, parseDependencies } from 'mathjs/number';
import type { MathNode } from 'mathjs/number';
import { FitkitError, messageOf } from '../base/errors.js';
import { show } from '../base/show.js';
import { checkFormula } from '../formats/formula.js';
import type { FormulaTree } from '../formats/formula.js';

/** The parser alone. The one that mathjs exports brings all of its functions into a bundle. */
const math = create({ parseDependencies });

const LONGEST_TEXT = 1000;
/** The parser takes some twenty calls for each bracket, and would run out of stack before we look. */
const MOST_BRACKETS = 64;

const OPERATORS = new Map([
  ['+', 'add'],
  ['-', 'subtract'],
  ['*', 'multiply'],
  ['/', 'divide'],
  ['^', 'pow'],
]);

/** The members of mathjs's nodes that are looked at. */
type Node = MathNode & {
  args: Node[];
  content: Node;
  fn: Node;
  name: string;
  op: string;
  value: unknown;
};

/** The tree of a formula. Without `variables`, any name may be one. */
export function parseFormula(
  text: unknown,
  variables: readonly string[] | undefined,
  who: string,
): FormulaTree {
  const fail = (problem: string, isLimit = false): FitkitError =>
    new FitkitError(
      isLimit ? 'limit' : 'invalid-option',
      `${who}: in the formula ${show(text)}, ${problem}`,
    );
  if (typeof text !== 'string' || text.trim() === '')
    throw fail("expected text such as 'abs(a - b)'.");
  if (text.length > LONGEST_TEXT || countNesting(text) > MOST_BRACKETS) {
    throw fail(
      `there are more than ${LONGEST_TEXT} characters or ${MOST_BRACKETS} brackets in a nest. Simplify it.`,
      true,
    );
  }
  let root: MathNode;
  try {
    root = math.parse(text);
  } catch (error) {
    throw fail(`${messageOf(error)}. Correct it; a power is written a^2.`);
  }
  return checkFormula(toTree(root as Node, fail), variables, fail);
}

function countNesting(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const [bracket] of text.matchAll(/[()[\]{}]/g)) {
    deepest = Math.max(deepest, (depth += '([{'.includes(bracket) ? 1 : -1));
  }
  return deepest;
}

function toTree(node: Node, fail: (problem: string) => Error): FormulaTree {
  const children = (): FormulaTree[] => node.args.map((child) => toTree(child, fail));
  if (node.type === 'ConstantNode' && typeof node.value === 'number') return node.value;
  if (node.type === 'SymbolNode') return node.name;
  if (node.type === 'ParenthesisNode') return toTree(node.content, fail);
  if (node.type === 'FunctionNode' && node.fn.type === 'SymbolNode')
    return call(node.fn.name, children());
  const name = node.type === 'OperatorNode' ? OPERATORS.get(node.op) : undefined;
  if (name) return call(name, node.args.length === 1 ? [0, ...children()] : children());
  throw fail(
    `${show(node.toString())} is not allowed. Use numbers, variables, + - * / ^ and functions.`,
  );
}

/** Two common losses overflow as they are written, and become functions that do not. */
function call(name: string, given: FormulaTree[]): FormulaTree {
  const inside = (tree: FormulaTree | undefined, outer: string): FormulaTree[] =>
    typeof tree === 'object' && tree[0] === outer ? tree.slice(1) : [];
  if ((name === 'min' || name === 'max') && given.length > 2)
    return given.reduce((a, b) => [name, a, b]);
  if (name !== 'log' || given.length !== 1) return [name, ...given];
  const terms = inside(given[0], 'add');
  const power = terms.includes(1) ? inside(terms[1 - terms.indexOf(1)], 'exp') : [];
  if (power.length > 0) return ['softplus', ...power];
  const angle = inside(given[0], 'cosh');
  return angle.length > 0 ? ['logCosh', ...angle] : [name, ...given];
}
