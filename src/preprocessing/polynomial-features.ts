import { LONGEST_ARRAY } from '../base/arrays.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { showBytes, showCount } from '../base/show.js';
import { finish, now } from '../base/steps.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import type { Matrix } from '../data/matrix.js';
import { sliceColumns } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { checkNameCount } from '../estimator/feature-names.js';
import type { Fit, Training } from '../estimator/fit.js';
import { StreamingTransformer } from '../estimator/streaming-transformer.js';
import { expandRows, FEWER_TERMS } from './expand-rows.js';
import { Monomials, nameTerms } from './monomials.js';

/** The options of {@link PolynomialFeatures}. */
export interface PolynomialFeaturesOptions {
  /** The highest degree of a term, from 0 to 1,000. Default 2. */
  degree: number;
  /** Whether to leave out the terms in which a column appears twice. Default false. */
  interactionOnly: boolean;
  /** Whether to add the term of degree 0, a column of ones. Default false. */
  includeBias: boolean;
  /** The order of the degrees: `'descending'` as FlinkML (the default), or as scikit-learn. */
  order: 'descending' | 'ascending';
}

type PolynomialFit = Fit<PolynomialFeaturesOptions, null>;

/**
 * Replaces the columns by their products, so that a linear model can fit curves. Sparse rows stay sparse.
 *
 * **Objective.** Every product of 1 to `degree` columns: C(columns + degree, degree) − 1 terms.
 *
 * **Cost.** A fit learns only the width. A transform takes one multiplication for each term; for a sparse
 * row, for each term of its stored values.
 *
 * @example
 * ```ts
 * const model = new PolynomialFeatures();
 * console.log(model.fitTransform([[2, 3]]).getRow(0)); // [ 4, 6, 9, 2, 3 ]
 * console.log(model.featureNames(['a', 'b'])); // [ 'a^2', 'a b', 'b^2', 'a', 'b' ]
 * ```
 */
export class PolynomialFeatures extends StreamingTransformer<PolynomialFeaturesOptions, null> {
  static override readonly type: string = 'PolynomialFeatures';

  static override readonly declaredOptions: OptionDeclarations<PolynomialFeaturesOptions> = {
    degree: option.integer({ min: 0, max: 1000, default: 2 }),
    interactionOnly: option.boolean({ default: false }),
    includeBias: option.boolean({ default: false }),
    order: option.oneOf(['descending', 'ascending'], { default: 'descending' }),
  };

  /** Sets {@link PolynomialFeaturesOptions.degree}. */
  setDegree(degree: number): this {
    return this.set('degree', degree);
  }

  /** Sets {@link PolynomialFeaturesOptions.interactionOnly}. */
  setInteractionOnly(interactionOnly: boolean): this {
    return this.set('interactionOnly', interactionOnly);
  }

  /** Sets {@link PolynomialFeaturesOptions.includeBias}. */
  setIncludeBias(includeBias: boolean): this {
    return this.set('includeBias', includeBias);
  }

  /** Sets {@link PolynomialFeaturesOptions.order}. */
  setOrder(order: PolynomialFeaturesOptions['order']): this {
    return this.set('order', order);
  }

  /** The rows that the terms were made from, which are the terms of degree 1. */
  inverseTransform(x: MatrixInput): Matrix {
    const who = 'PolynomialFeatures.inverseTransform';
    const { columns, options } = this.requireFit('inverseTransform');
    if (options.degree === 0) throw invalidOption(who, 'degree 0 has no inverse. Raise degree.');
    const { count, starts } = termsOf(columns, options, who);
    const rows = finish(readFiniteRows(x, who));
    if (rows.columns === count) return toMatrix(sliceColumns(rows, starts[1], starts[1] + columns));
    const problem = `x has ${showCount(rows.columns, 'column')}, but there are ${count} terms`;
    throw invalidInput(who, `${problem}. Pass rows like those that transform gives.`);
  }

  /** @internal */
  protected solve({ data, options, who }: Training<PolynomialFeaturesOptions, null>): Solver<null> {
    termsOf(data.columns, options, who);
    return now(null);
  }

  /** @internal */
  protected transformRows(x: Rows, { columns, options }: PolynomialFit, who: string): Solver<Rows> {
    return expandRows(x, termsOf(columns, options, who), who);
  }

  /** @internal */
  protected override nameOutput(names: string[], fit: PolynomialFit, who: string): string[] {
    const terms = termsOf(fit.columns, fit.options, who);
    checkNameCount(terms.count, who);
    return nameTerms(terms, names);
  }
}

/** The terms, or a `limit` error if a matrix cannot be that wide. */
function termsOf(columns: number, options: PolynomialFeaturesOptions, who: string): Monomials {
  const terms = new Monomials(columns, options);
  if (terms.count <= LONGEST_ARRAY) return terms;
  throw new FitkitError(
    'limit',
    `${who}: degree ${options.degree} on ${showCount(columns, 'column')} gives ${terms.count} ` +
      `terms, or ${showBytes(8 * terms.count)} for each dense row, and a matrix has at most ` +
      `${LONGEST_ARRAY} columns. ${FEWER_TERMS}.`,
  );
}
