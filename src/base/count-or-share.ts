import { isRecord } from './arrays.js';
import { option } from './option.js';
import type { OptionDeclaration } from './option.js';

/** A count, or a share of some whole. JavaScript cannot tell 1 from 1.0, so a share says that it is one. */
export type CountOrShare = number | { readonly fraction: number };

function isCountOrShare(value: unknown): boolean {
  if (!isRecord(value)) return Number.isSafeInteger(value) && (value as number) >= 1;
  const { fraction, ...rest } = value;
  return (
    typeof fraction === 'number' && fraction >= 0 && fraction <= 1 && Object.keys(rest).length === 0
  );
}

export function countOrShareOption(
  byDefault?: CountOrShare,
): OptionDeclaration<CountOrShare, unknown> {
  const declared = option.custom<CountOrShare>(
    'a count of at least 1, or a share such as { fraction: 0.1 }',
    isCountOrShare,
  );
  return {
    default: byDefault,
    check(value, name, who) {
      const checked = declared.check(value, name, who);
      return typeof checked === 'number' ? checked : Object.freeze({ ...checked });
    },
  };
}

/** The count that it stands for, which need not be whole. */
export function countIn(amount: CountOrShare, whole: number): number {
  return typeof amount === 'number' ? amount : amount.fraction * whole;
}
