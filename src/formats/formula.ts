// A formula as a tree of plain data, which can be saved and sent anywhere. It runs as closures over
// a fixed list of functions, so no tree can run anything else.
import { show } from '../base/show.js';

/** A number, the name of a variable, or the name of a function with its arguments. */
export type FormulaTree = number | string | readonly [string, ...FormulaTree[]];

/** A formula's value for the values of its variables, in their order. */
export type Evaluate = (values: Float64Array) => number;

const DEEPEST_FORMULA = 32;
const MOST_FORMULA_NODES = 1000;

/** Names that stand for a number, unless a variable has them. */
export const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E };

const softplus = (u: number): number => Math.max(u, 0) + Math.log1p(Math.exp(-Math.abs(u)));

/** ln cosh u, which neither overflows nor loses the digits of a small u. */
const logCosh = (u: number): number =>
  Math.abs(u) < 20 ? Math.log1p(2 * Math.sinh(u / 2) ** 2) : Math.abs(u) - Math.LN2;

type Functions = Readonly<Record<string, (...values: number[]) => number>>;

const FUNCTIONS: Functions = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  pow: (a, b) => a ** b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  softplus,
  logCosh,
  .../* @__PURE__ */ fromMath('abs sign floor ceil sqrt cbrt exp expm1 log log1p log2 log10'),
  .../* @__PURE__ */ fromMath('sin cos tan asin acos atan sinh cosh tanh'),
};

function fromMath(names: string): Functions {
  return Object.fromEntries(
    names.split(' ').map((name) => [name, (Math as unknown as Functions)[name]]),
  );
}

/** The names of the functions that a formula may call. */
export function functionNames(): string[] {
  return Object.keys(FUNCTIONS);
}

/**
 * A frozen copy of a tree that holds only numbers, known functions and, if they are given, the
 * listed variables. Otherwise it throws the error that `fail` makes of the problem.
 */
export function checkFormula(
  tree: unknown,
  variables: readonly string[] | undefined,
  fail: (problem: string, isLimit?: boolean) => Error,
): FormulaTree {
  let nodes = 0;
  const check = (node: unknown, depth: number): FormulaTree => {
    if (depth > DEEPEST_FORMULA || ++nodes > MOST_FORMULA_NODES) {
      const limits = `${DEEPEST_FORMULA} levels or ${MOST_FORMULA_NODES} parts`;
      throw fail(`it has more than ${limits}. Simplify it.`, true);
    }
    if (Number.isFinite(node)) return node as number;
    if (typeof node === 'string') {
      if (!variables || variables.includes(node) || Object.hasOwn(CONSTANTS, node)) return node;
      const known = variables.slice(0, 20).join(', ');
      throw fail(`${show(node)} is not one of its variables. They are ${known}.`);
    }
    if (!Array.isArray(node))
      throw fail(`${show(node)} is no finite number, variable or function.`);
    const [name, ...given] = node as unknown[];
    if (typeof name !== 'string' || !Object.hasOwn(FUNCTIONS, name)) {
      throw fail(`${show(name)} is not an allowed function. Use ${functionNames().join(', ')}.`);
    }
    const { length } = FUNCTIONS[name];
    if (given.length !== length)
      throw fail(`${name} takes ${length}, not ${given.length}, arguments.`);
    return Object.freeze([name, ...given.map((child) => check(child, depth + 1))] as const);
  };
  return check(tree, 1);
}

/** The names of the variables that a tree uses, each once. */
export function variablesOf(tree: FormulaTree): string[] {
  if (typeof tree !== 'object') return typeof tree === 'string' ? [tree] : [];
  return [...new Set(tree.slice(1).flatMap(variablesOf))];
}

/** Makes a checked tree runnable. */
export function compileFormula(tree: FormulaTree, variables: readonly string[]): Evaluate {
  if (typeof tree === 'number') return () => tree;
  if (typeof tree === 'string') {
    const place = variables.indexOf(tree);
    return place < 0 ? () => CONSTANTS[tree] : (values) => values[place];
  }
  const [name, ...given] = tree;
  const apply = FUNCTIONS[name];
  const [a, b] = given.map((child) => compileFormula(child, variables));
  return given.length === 1
    ? (values) => apply(a(values))
    : (values) => apply(a(values), b(values));
}

/** The same for a formula of two variables. */
export function compilePair(
  tree: FormulaTree,
  variables: readonly string[],
): (first: number, second: number) => number {
  const [evaluate, values] = [compileFormula(tree, variables), new Float64Array(2)];
  return (first, second) => {
    values[0] = first;
    values[1] = second;
    return evaluate(values);
  };
}
