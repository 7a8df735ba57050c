// The ticks of an axis of numbers. Plot's own know nothing of the room that their labels take.
import { widthOf } from './text.js';

/** A linear scale, as Plot takes it. */
export interface Axis {
  readonly label: string;
  readonly domain: [number, number];
  readonly ticks: number[];
  readonly tickFormat: (tick: number) => string;
}

/** Values that differ by less than this share of their size differ by rounding alone. */
const ROUNDING = 1e-12;

/** The pixels between the labels of two ticks that stand side by side. */
const LEAST_GAP = 16;

/** An axis that spans the values, with up to about `count` ticks. */
export function makeAxis(label: string, values: readonly number[], count: number): Axis {
  const [low, high] = findDomain(values);
  const step = roundStep(high / count - low / count);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  const power = findPower(Math.max(-low, high), step);
  const digits = Math.max(0, power - Math.floor(Math.log10(step) + ROUNDING));
  const numbers = new Intl.NumberFormat('en', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return {
    label: power === 0 ? label : `${label} (× 1e${power})`,
    domain: [low, high],
    ticks: Array.from({ length }, (_, i) => (first + i) * step),
    tickFormat: (tick) => numbers.format(tick / 10 ** power + 0).replace('-', '−'),
  };
}

/** The same with as many ticks as fit side by side in so many pixels. */
export function fitAxis(label: string, values: readonly number[], pixels: number): Axis {
  for (let count = Math.max(2, Math.round(pixels / 60)); ; count--) {
    const axis = makeAxis(label, values, count);
    if (count === 2 || axis.ticks.length * (widthOfTicks(axis) + LEAST_GAP) <= pixels) return axis;
  }
}

export function widthOfTicks({ ticks, tickFormat }: Axis): number {
  return widthOf(ticks.map(tickFormat));
}

/** Equal values stand in the middle of a range around them. */
function findDomain(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((least, value) => Math.min(least, value), finite.at(0) ?? 0);
  const high = finite.reduce((most, value) => Math.max(most, value), low);
  const size = Math.max(-low, high);
  if (high - low > Math.max(ROUNDING * size, 1e-300)) return [low, high];
  const margin = size > 1e-290 ? size / 20 : 1;
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}

/** The nearest of 1, 2 and 5 times a power of ten. */
function roundStep(rough: number): number {
  const power = Number(`1e${Math.floor(Math.log10(rough))}`);
  return power * ([1, 2, 5].find((factor) => rough / power < 1.5 * factor) ?? 10);
}

/** The power of ten that the label takes over from ticks that would be mostly zeros. */
function findPower(size: number, step: number): number {
  const isLong = size < 1e-3 || (size >= 1e6 && step >= 1e4);
  return isLong ? 3 * Math.floor(Math.log10(size) / 3) : 0;
}
