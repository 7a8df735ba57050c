import { readDateCell } from '../formats/date-cell.js';

export const DAY = 86_400_000;
export const YEAR = 365.2425 * DAY;

/** The milliseconds of a date in text whose order is plain, as that of ISO dates is; or else NaN. */
export function readPlainDate(text: string): number {
  const time = readDateCell(text.trim(), 'day-first');
  return /^\s*\d\d?[-/]\d/.test(text) ? NaN : time;
}
