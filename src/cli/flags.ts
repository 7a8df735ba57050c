// Readers of the values of flags.
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, Option } from 'commander';
import { MinkowskiDistanceMetric } from '../distance/metric-classes.js';
import type { DistanceInput } from '../distance/metric-option.js';
import { METRIC_NAMES } from '../distance/metric.js';

export function readInteger(text: string): number {
  if (/^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

export function readCount(text: string): number {
  if (/^\d{1,15}$/.test(text) && Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of at least 1.');
}

export const THREADS = new Option(
  '--threads <count>',
  'the most threads (default: one for each core)',
).argParser(readCount);

/** Names between commas. As in CSV, one that has a comma stands in double quotes. */
export function readNames(text: string): string[] {
  const names = text.matchAll(/(?:^|,)(?:\s*"((?:[^"]|"")*)"\s*(?=,|$)|([^,]*))/g);
  return Array.from(names, (found) => found.at(1)?.replaceAll('""', '"') ?? found[2].trim());
}

/** Flink's jobs are often given `file://` addresses. */
export function readPath(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must be the path of a file.');
  return text.startsWith('file:///') ? fileURLToPath(text) : text;
}

export const METRICS = `${METRIC_NAMES.join(', ')} or minkowski:<p>`;

export function readMetric(text: string): DistanceInput {
  const name = METRIC_NAMES.find((known) => known === text.toLowerCase());
  if (name) return name;
  const p = Number(/^minkowski:(.+)$/i.exec(text)?.[1]);
  if (p > 0) return new MinkowskiDistanceMetric(p);
  throw new InvalidArgumentError(`It must be ${METRICS}.`);
}
