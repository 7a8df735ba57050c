// Symbolic derivatives of checked formulas. They are found here, rather than by mathjs, because a
// loaded formula must do without it, and because it has no rule for min and max.
import type { FormulaTree } from './formula.js';

type Tree = FormulaTree;

const plus = (a: Tree, b: Tree): Tree => (a === 0 ? b : b === 0 ? a : ['add', a, b]);
const minus = (a: Tree, b: Tree): Tree => (b === 0 ? a : ['subtract', a, b]);
const over = (a: Tree, b: Tree): Tree => (a === 0 ? 0 : ['divide', a, b]);
const square = (a: Tree): Tree => ['pow', a, 2];

function times(a: Tree, b: Tree): Tree {
  if (a === 0 || b === 0) return 0;
  return a === 1 ? b : b === 1 ? a : ['multiply', a, b];
}

/** 1 where u is above 0, a half at 0, and 0 below. */
const step = (u: Tree): Tree => over(plus(1, ['sign', u]), 2);

/** f′(u) for each function of one argument. */
const SLOPES: Readonly<Record<string, (u: Tree) => Tree>> = {
  abs: (u) => ['sign', u],
  sign: () => 0,
  floor: () => 0,
  ceil: () => 0,
  sqrt: (u) => over(0.5, ['sqrt', u]),
  cbrt: (u) => over(1 / 3, square(['cbrt', u])),
  exp: (u) => ['exp', u],
  expm1: (u) => ['exp', u],
  log: (u) => over(1, u),
  log1p: (u) => over(1, plus(1, u)),
  log2: (u) => over(Math.LOG2E, u),
  log10: (u) => over(Math.LOG10E, u),
  sin: (u) => ['cos', u],
  cos: (u) => minus(0, ['sin', u]),
  tan: (u) => over(1, square(['cos', u])),
  asin: (u) => over(1, ['sqrt', minus(1, square(u))]),
  acos: (u) => over(-1, ['sqrt', minus(1, square(u))]),
  atan: (u) => over(1, plus(1, square(u))),
  sinh: (u) => ['cosh', u],
  cosh: (u) => ['sinh', u],
  tanh: (u) => minus(1, square(['tanh', u])),
  softplus: (u) => over(1, plus(1, ['exp', minus(0, u)])),
  logCosh: (u) => ['tanh', u],
};

/** The derivative of f(a, b), from those of a and b. */
const RULES: Readonly<Record<string, (a: Tree, b: Tree, da: Tree, db: Tree) => Tree>> = {
  add: (_a, _b, da, db) => plus(da, db),
  subtract: (_a, _b, da, db) => minus(da, db),
  multiply: (a, b, da, db) => plus(times(da, b), times(a, db)),
  divide: (a, b, da, db) => minus(over(da, b), over(times(a, db), square(b))),
  pow: (a, b, da, db) =>
    plus(times(da, times(b, ['pow', a, minus(b, 1)])), times(db, times(['pow', a, b], ['log', a]))),
  min: (a, b, da, db) => plus(times(da, step(minus(b, a))), times(db, step(minus(a, b)))),
  max: (a, b, da, db) => plus(times(da, step(minus(a, b))), times(db, step(minus(b, a)))),
};

/** The derivative of a checked tree by one of its variables. At a kink it is the mean of both sides. */
export function differentiate(tree: FormulaTree, variable: string): FormulaTree {
  if (typeof tree !== 'object') return tree === variable ? 1 : 0;
  const [name, a, b] = tree;
  const da = differentiate(a, variable);
  return tree.length === 2
    ? times(da, SLOPES[name](a))
    : RULES[name](a, b, da, differentiate(b, variable));
}
