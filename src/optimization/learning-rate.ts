import { isRecord } from '../base/arrays.js';
import { option, wrongValue } from '../base/option.js';
import type { OptionDeclaration } from '../base/option.js';

/** How the step size changes with the step t, from 1. Take one from {@link LearningRateMethod}. */
export type LearningRateMethod =
  | { readonly name: 'default' | 'constant' }
  | { readonly name: 'bottou' | 'inverse-scaling' | 'xu'; readonly argument: number };

function withArgument(
  name: 'bottou' | 'inverse-scaling' | 'xu',
  value: unknown,
  who: string,
): LearningRateMethod {
  const argument =
    name === 'bottou'
      ? option.number({ above: 0 }).check(value, 't0', who)
      : option.number().check(value, 'decay', who);
  return Object.freeze({ name, argument });
}

/** FlinkML's five schedules, for a learning rate η and a regularisation constant λ. */
export const LearningRateMethod = {
  /** η / √t. */
  Default: /* @__PURE__ */ Object.freeze({ name: 'default' }) as LearningRateMethod,
  /** η. */
  Constant: /* @__PURE__ */ Object.freeze({ name: 'constant' }) as LearningRateMethod,
  /** 1 / (λ (t₀ + t − 1)), whatever η is. */
  Bottou: (t0: number): LearningRateMethod =>
    withArgument('bottou', t0, 'LearningRateMethod.Bottou'),
  /** η / t^decay. */
  InvScaling: (decay: number): LearningRateMethod =>
    withArgument('inverse-scaling', decay, 'LearningRateMethod.InvScaling'),
  /** η (1 + λ η t)^−decay. */
  Xu: (decay: number): LearningRateMethod => withArgument('xu', decay, 'LearningRateMethod.Xu'),
} as const;

export const methodOption: OptionDeclaration<LearningRateMethod, unknown> = {
  check(value, name, who) {
    const { name: kind, argument } = isRecord(value) ? value : ({} as Record<string, unknown>);
    if (kind === 'default') return LearningRateMethod.Default;
    if (kind === 'constant') return LearningRateMethod.Constant;
    if (kind === 'bottou' || kind === 'inverse-scaling' || kind === 'xu')
      return withArgument(kind, argument, who);
    throw wrongValue(
      who,
      name,
      'LearningRateMethod.Default, .Constant, .Bottou(t0), .InvScaling(decay) or .Xu(decay)',
      value,
    );
  },
};

/** All that a step size depends on, beside the step. */
export interface Schedule {
  readonly method: LearningRateMethod;
  readonly rate: number;
  readonly regularization: number;
}

/** The size of step t. */
export function rateAt({ method, rate, regularization }: Schedule, t: number): number {
  switch (method.name) {
    case 'default':
      return rate / Math.sqrt(t);
    case 'constant':
      return rate;
    case 'bottou':
      return 1 / (regularization * (method.argument + t - 1));
    case 'inverse-scaling':
      return rate / t ** method.argument;
    case 'xu':
      return rate * (1 + regularization * rate * t) ** -method.argument;
  }
}
