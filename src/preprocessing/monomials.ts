// The terms of a polynomial. Within a degree they are in lexicographic order: x², xy, xz, y², yz, z².
// So the terms of degree d that start with variable j are j times a tail of those of degree d - 1.

/** Which terms there are, and the order of their degrees. */
export interface TermOptions {
  readonly degree: number;
  readonly interactionOnly: boolean;
  readonly includeBias: boolean;
  readonly order: 'descending' | 'ascending';
}

/** The terms from `to` on are one variable times the `count` terms from `from` on. */
export interface Run {
  readonly variable: number;
  readonly degree: number;
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The terms of some number of variables, and where each degree of them starts. */
export class Monomials {
  readonly variables: number;
  readonly options: TermOptions;
  /** How many terms there are. It is exact up to 2⁵³, and may be Infinity. */
  readonly count: number;
  /** The place of the first term of each degree. */
  readonly starts: number[] = [];

  constructor(variables: number, options: TermOptions) {
    this.variables = variables;
    this.options = options;
    const degrees = Array.from({ length: options.degree + 1 }, (_, degree) => degree);
    if (!options.includeBias) degrees.shift();
    if (options.order === 'descending') degrees.reverse();
    let count = 0;
    for (const degree of degrees) {
      this.starts[degree] = count;
      count += this.#countFrom(0, degree);
    }
    this.count = count;
  }

  /** The run of the terms of a degree, 2 or more, whose first variable is the given one. */
  runOf(variable: number, degree: number): Run {
    const next = this.options.interactionOnly ? variable + 1 : variable;
    const count = this.#countFrom(next, degree - 1);
    const from = this.#placeOf(next, degree - 1);
    return { variable, degree, from, to: this.#placeOf(variable, degree), count };
  }

  /** All runs that have terms, each after those that it is made from. */
  listRuns(): Run[] {
    const runs: Run[] = [];
    for (let degree = 2; degree <= this.options.degree; degree++) {
      for (let variable = 0; variable < this.variables; variable++) {
        const run = this.runOf(variable, degree);
        if (run.count > 0) runs.push(run);
      }
    }
    return runs;
  }

  /** Where the terms of a degree begin that have no variable before the given one. */
  #placeOf(variable: number, degree: number): number {
    return this.starts[degree] + this.#countFrom(0, degree) - this.#countFrom(variable, degree);
  }

  /** How many such terms there are: the ways to choose `degree` of n, with or without repeats. */
  #countFrom(variable: number, degree: number): number {
    const n = this.variables - variable;
    const top = this.options.interactionOnly ? n : n + degree - 1;
    if (degree === 0) return 1;
    if (top < degree) return 0;
    let count = 1;
    for (let i = 0; i < Math.min(degree, top - degree); i++) count = (count * (top - i)) / (i + 1);
    return count;
  }
}

/** Names such as `a^2 b`, as scikit-learn writes them. The constant term is `1`. */
export function nameTerms(terms: Monomials, names: readonly string[]): string[] {
  const { options, starts } = terms;
  const named = new Array<Term>(terms.count);
  if (options.degree > 0) {
    names.forEach((_, j) => (named[starts[1] + j] = { variable: j, power: 1, rest: '' }));
  }
  const spell = ({ variable, power, rest }: Term): string =>
    `${names[variable]}${power > 1 ? `^${power}` : ''}${rest}`;
  for (const { variable, from, to, count } of terms.listRuns()) {
    for (let i = 0; i < count; i++) {
      const tail = named[from + i];
      named[to + i] =
        tail.variable === variable
          ? { ...tail, power: tail.power + 1 }
          : { variable, power: 1, rest: ` ${spell(tail)}` };
    }
  }
  return Array.from(named, (term: Term | undefined) => (term ? spell(term) : '1'));
}

/** A power of a term's first variable, and the name of what follows it. */
interface Term {
  readonly variable: number;
  readonly power: number;
  readonly rest: string;
}
