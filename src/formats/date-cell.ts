// A date, perhaps with a time. One without a zone is in UTC, so no table depends on the machine.

/** Which comes first in 01/02/2024 or 24/01/02. That the year does is never guessed. */
export const DATE_ORDERS = ['day-first', 'month-first', 'year-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS =
  'january february march april may june july august september october november december';

/** Hours, minutes, seconds, their fraction, a or p, and the sign, hours and minutes of a zone. */
const TIME =
  /(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?)?(?: ?(?:z|(?:utc|gmt)?([+-])(\d\d):?(\d\d)?|utc|gmt))?$/i;

const YEAR_FIRST = /^(\d{4}|[+-]\d{6})([-/.])(\d\d?)\2(\d\d?)$/;
/** With a short year, 1.2.10 is a version and 10-11-12 a code. */
const WITH_POINTS = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$|^(\d\d)\.(\d\d)\.(\d\d)$/;
const YEAR_LAST = /^(\d\d?)\/(\d\d?)\/(\d{4}|\d\d)$|^(\d\d?)-(\d\d?)-(\d{4})$/;
const DAY_AND_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)$/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i;

const LONGEST_DATE = 48;

/** The milliseconds since 1970 that a trimmed cell spells, or NaN. `pointOrder` is for 01.02.2024. */
export function readDateCell(
  cell: string,
  order: DateOrder,
  pointOrder: DateOrder = 'day-first',
): number {
  if (cell.length > LONGEST_DATE) return NaN;
  if (/^\d{4}-\d\d-(?:[01]\d|2[0-8])$/.test(cell) && !cell.endsWith('00'))
    return Date.parse(`${cell}T00:00Z`);
  const time = TIME.exec(cell);
  const parts = splitDate(time ? cell.slice(0, time.index) : cell, order, pointOrder);
  return parts ? midnightOf(...parts) + (time ? millisecondsOf(time) : 0) : NaN;
}

/** The groups of a pattern that have matched. */
function groupsOf(pattern: RegExp, text: string): string[] | undefined {
  return pattern.exec(text)?.slice(1).filter(Boolean);
}

/** The year, the month and the day. */
type DateParts = [string, string, string];

function splitDate(text: string, order: DateOrder, pointOrder: DateOrder): DateParts | undefined {
  let parts = groupsOf(YEAR_FIRST, text);
  if (parts) return [parts[0], parts[2], parts[3]];
  if ((parts = groupsOf(YEAR_LAST, text))) return arrange(parts, order);
  if ((parts = groupsOf(WITH_POINTS, text))) return arrange(parts, pointOrder);
  if ((parts = groupsOf(DAY_AND_NAME, text))) return arrange(parts, 'day-first');
  parts = groupsOf(NAME_AND_DAY, text);
  return parts && arrange(parts, 'month-first');
}

function arrange([first, second, third]: readonly string[], order: DateOrder): DateParts {
  if (order === 'year-first') return [first, second, third];
  return order === 'month-first' ? [third, first, second] : [third, second, first];
}

function midnightOf(year: string, month: string, day: string): number {
  const index = /\d/.test(month)
    ? Number(month) - 1
    : MONTHS.split(' ').findIndex((name) => name.startsWith(month.toLowerCase()));
  // As in POSIX, a short year is from 1969 to 2068.
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(0);
  date.setUTCFullYear(century + Number(year), index, Number(day));
  return date.getUTCMonth() === index && day.length <= 2 ? date.getTime() : NaN;
}

function millisecondsOf(time: readonly (string | undefined)[]): number {
  const [, , , , fraction = '', half, sign] = time;
  const [hours, minutes, seconds, zoneHours, zoneMinutes] = [1, 2, 3, 7, 8].map((group) =>
    Number(time[group] ?? 0),
  );
  if (hours > (half ? 12 : 23) || minutes > 59 || seconds > 60) return NaN;
  const hour = half ? (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  const zone = (sign === '-' ? -1 : 1) * (60 * zoneHours + zoneMinutes);
  const thousandths = Number(fraction.padEnd(3, '0').slice(0, 3));
  return 1000 * (60 * (60 * hour + minutes - zone) + seconds) + thousandths;
}
