// Generalised linear models. A link turns w·x + b into the mean of the target, and a family says how
// the target scatters about that mean.
import { findQuantile, normalDensity, normalTail } from '../base/distributions.js';

/** The distribution of the target. */
export type FamilyName = 'gaussian' | 'binomial' | 'poisson' | 'gamma';

/** The function of the target's mean that is linear in the columns. */
export type LinkName = 'identity' | 'log' | 'logit' | 'probit' | 'cloglog' | 'inverse' | 'sqrt';

export interface Link {
  /** The link itself. */
  readonly of: (mean: number) => number;
  /** Its inverse, and the slope of that. */
  readonly mean: (p: number) => number;
  readonly slope: (p: number) => number;
  /** 1 − mean, for links whose mean comes close to 1. */
  readonly rest?: (p: number) => number;
}

export interface Family {
  /** The links that suit it, with the canonical one first. */
  readonly links: readonly LinkName[];
  /** What a target must be, and the test of that. */
  readonly rule: string;
  readonly allows: (y: number) => boolean;
  /** Whether the variance has a factor that must be estimated. */
  readonly hasDispersion: boolean;
  /** It is above 0 for every mean that is possible. */
  readonly variance: (mean: number, rest: number) => number;
  /** Half the deviance: the log-likelihood that is lost by predicting `mean` rather than y. */
  readonly loss: (y: number, mean: number, rest: number) => number;
}

const sigmoid = (p: number): number => 1 / (1 + Math.exp(-p));
const relativeEntropy = (y: number, mean: number): number => (y === 0 ? 0 : y * Math.log(y / mean));

export const LINKS: Readonly<Record<LinkName, Link>> = {
  identity: { of: (mean) => mean, mean: (p) => p, slope: () => 1 },
  log: { of: Math.log, mean: Math.exp, slope: Math.exp },
  inverse: { of: (mean) => 1 / mean, mean: (p) => 1 / p, slope: (p) => -1 / (p * p) },
  sqrt: { of: Math.sqrt, mean: (p) => p * p, slope: (p) => 2 * p },
  logit: {
    of: (mean) => Math.log(mean / (1 - mean)),
    mean: sigmoid,
    rest: (p) => sigmoid(-p),
    slope: (p) => sigmoid(p) * sigmoid(-p),
  },
  probit: {
    of: (mean) => Math.sign(mean - 0.5) * findQuantile(normalTail, Math.min(mean, 1 - mean)),
    mean: (p) => normalTail(-p),
    rest: normalTail,
    slope: normalDensity,
  },
  cloglog: {
    of: (mean) => Math.log(-Math.log1p(-mean)),
    mean: (p) => -Math.expm1(-Math.exp(p)),
    rest: (p) => Math.exp(-Math.exp(p)),
    slope: (p) => Math.exp(p - Math.exp(p)),
  },
};

export const FAMILIES: Readonly<Record<FamilyName, Family>> = {
  gaussian: {
    links: ['identity', 'log', 'inverse'],
    rule: 'finite',
    allows: () => true,
    hasDispersion: true,
    variance: () => 1,
    loss: (y, mean) => (y - mean) ** 2 / 2,
  },
  binomial: {
    links: ['logit', 'probit', 'cloglog'],
    rule: 'from 0 to 1',
    allows: (y) => y >= 0 && y <= 1,
    hasDispersion: false,
    variance: (mean, rest) => mean * rest,
    loss: (y, mean, rest) => relativeEntropy(y, mean) + relativeEntropy(1 - y, rest),
  },
  poisson: {
    links: ['log', 'identity', 'sqrt'],
    rule: 'at least 0',
    allows: (y) => y >= 0,
    hasDispersion: false,
    variance: (mean) => mean,
    loss: (y, mean) => (mean < 0 ? Infinity : relativeEntropy(y, mean) - (y - mean)),
  },
  gamma: {
    links: ['inverse', 'log', 'identity'],
    rule: 'above 0',
    allows: (y) => y > 0,
    hasDispersion: true,
    variance: (mean) => mean * mean,
    loss: (y, mean) => (mean > 0 ? y / mean - 1 - Math.log(y / mean) : Infinity),
  },
};
