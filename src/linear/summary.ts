// How sure a fit's coefficients are. The results are plain data, and print as tables.
import { isRecord } from '../base/arrays.js';
import { findQuantile, fTail, normalTail } from '../base/distributions.js';
import { CHECKED_LATER, isShare, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import type { Schema } from '../data/columns.js';
import { readNames } from '../estimator/feature-names.js';
import { formatTable, printsAs } from '../formats/text-table.js';
import { inverseForm } from '../linalg/triangle.js';
import { dot } from '../linalg/vectors.js';
import type { Basis, Factor } from './basis.js';

/** The options of `summary`. */
export interface SummaryOptions {
  /** The names of the columns. By default a table's own, or `x0`, `x1` and so on. */
  readonly names?: readonly string[] | undefined;
  /** The chance that a confidence interval holds the true value. Default 0.95. */
  readonly level?: number | undefined;
}

/** One line of a summary. All but the estimate are NaN if dependent columns leave it undecided. */
export interface Coefficient {
  /** The name of its column, or `intercept`. */
  readonly name: string;
  /** The fitted value. */
  readonly estimate: number;
  /** The deviation that the estimate would have over new samples. */
  readonly standardError: number;
  /** The estimate over its standard error: t for a linear regression, z for a generalised one. */
  readonly statistic: number;
  /** The chance of a statistic so far from 0, if the true value is 0. */
  readonly pValue: number;
  /** The ends of the confidence interval. */
  readonly interval: [number, number];
}

/** What both kinds of summary have. It prints as a table. */
export interface Summary {
  /** The intercept, if there is one, and then each weight. */
  readonly coefficients: Coefficient[];
  /** How many rows have weight. */
  readonly rows: number;
  /** That less the number of independent coefficients. */
  readonly degreesOfFreedom: number;
  /** The table. */
  toString(): string;
}

/** The summary of a linear regression. */
export interface RegressionSummary extends Summary {
  /** The share of the variance that is explained; without an intercept, of the sum of squares. */
  readonly r2: number;
  /** The same, corrected for the number of columns. */
  readonly adjustedR2: number;
  /** The estimated deviation of the noise. */
  readonly residualStandardError: number;
  /** The F statistic of all weights together. */
  readonly fStatistic: number;
  /** Its p value. */
  readonly fPValue: number;
}

/** The summary of a generalised linear model. */
export interface GeneralizedSummary extends Summary {
  /** Twice the log-likelihood that is lost against a perfect fit. */
  readonly deviance: number;
  /** The same for a model that predicts the mean. */
  readonly nullDeviance: number;
  /** The factor on the family's variance: 1 for binomial and Poisson, and otherwise Pearson's. */
  readonly dispersion: number;
}

/** What a fit keeps for its summary, or can work out. */
export interface Uncertainty {
  /** The variance of each parameter, for a dispersion of 1. */
  readonly variances: Float64Array;
  readonly rows: number;
  readonly degreesOfFreedom: number;
}

export function uncertaintyOf({ triangle, center, rows }: Factor, basis: Basis): Uncertainty {
  const { columns, dependents, means, lengths } = basis;
  const variances = new Float64Array(means.length + 1).fill(NaN);
  columns.forEach((j, i) => {
    if (dependents.every(({ mix }) => mix[i] === 0)) variances[j + 1] = basis.variances[i];
  });
  const own = Float64Array.from(columns, (j) => means[j]);
  const total = triangle.values[0] ** 2;
  // The intercept is undecided too if some mix of the columns is a constant other than 0.
  const isDecided = dependents.every(({ column, mix }) => {
    const size = Math.abs(means[column]) + lengths[column] / Math.sqrt(total);
    return Math.abs(means[column] - dot(mix, own)) <= 1e-9 * size;
  });
  if (center && isDecided) variances[0] = 1 / total + inverseForm(basis.triangle, own);
  return { variances, rows, degreesOfFreedom: rows - columns.length - (center ? 1 : 0) };
}

/** What the lines of a summary are made from. */
export interface Estimates extends Uncertainty {
  readonly parameters: Float64Array;
  readonly hasIntercept: boolean;
  readonly dispersion: number;
  readonly statistic: 't' | 'z';
}

/** A summary with some figures of the whole fit, each listed with its title. */
export function createSummary<Figures extends Record<string, number>>(
  estimates: Estimates,
  figures: { [Name in keyof Figures]: [title: string, value: Figures[Name]] },
  options: unknown,
  who: string,
): Summary & Figures {
  const declared = {
    names: CHECKED_LATER,
    level: option.custom('a number between 0 and 1', isShare),
  };
  const { names, level = 0.95 } = checkOptions(declared, options, who) as SummaryOptions;
  const { rows, degreesOfFreedom, parameters, statistic } = estimates;
  const coefficients = listCoefficients(
    estimates,
    readNames(names, parameters.length - 1, who),
    level,
  );
  const listed = Object.entries<[string, number]>(figures);
  const values = Object.fromEntries(listed.map(([name, [, value]]) => [name, value])) as Figures;
  const ends = [(1 - level) / 2, (1 + level) / 2].map((share) => `${showNumber(100 * share)}%`);
  return printsAs({ coefficients, rows, degreesOfFreedom, ...values }, () =>
    [
      formatTable([
        ['', 'estimate', 'std. error', statistic, 'p', ...ends],
        ...coefficients.map((one) => [
          one.name,
          ...[one.estimate, one.standardError, one.statistic, one.pValue, ...one.interval].map(
            showNumber,
          ),
        ]),
      ]),
      formatTable([
        ['rows', String(rows)],
        ['degrees of freedom', String(degreesOfFreedom)],
        ...listed.map(([, [title, value]]) => [title, showNumber(value)]),
      ]),
    ].join('\n\n'),
  );
}

function listCoefficients(estimates: Estimates, names: string[], level: number): Coefficient[] {
  const { parameters, variances, dispersion, degreesOfFreedom } = estimates;
  const bothTails = (value: number): number =>
    estimates.statistic === 'z'
      ? 2 * normalTail(Math.abs(value))
      : fTail(value * value, 1, degreesOfFreedom);
  const reach = findQuantile(bothTails, 1 - level);
  const lines = ['intercept', ...names].map((name, j): Coefficient => {
    const [estimate, standardError] = [parameters[j], Math.sqrt(dispersion * variances[j])];
    const statistic = estimate / standardError;
    const interval: [number, number] = [
      estimate - reach * standardError,
      estimate + reach * standardError,
    ];
    return { name, estimate, standardError, statistic, pValue: bothTails(statistic), interval };
  });
  return estimates.hasIntercept ? lines : lines.slice(1);
}

function showNumber(value: number): string {
  const size = Math.abs(value);
  return size === 0 || (size >= 1e-4 && size < 1e6)
    ? String(Number(value.toPrecision(4)))
    : value.toExponential(3);
}

/** The options of a summary, with the names of the table that the model was fitted on as a default. */
export function withNames(options: unknown, schema: Schema | undefined): unknown {
  if (!schema || (options !== undefined && !isRecord(options))) return options;
  return { ...options, names: options?.names ?? schema.names };
}
