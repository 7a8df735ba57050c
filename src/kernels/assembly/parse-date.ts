// A date in ISO form, perhaps with a time in UTC. Whatever is unusual is left to the general parser.
import { COLON, digitAt, MINUS, POINT, SPACE } from './characters';

const UPPER_T = 84;
const UPPER_Z = 90;

/** The days of a common year before each month, and in all. */
const DAYS_BEFORE = memory.data<u16>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);

/** From the start of the year 0 to that of 1970. */
const EPOCH_DAYS = 719_528;

/** Stores the milliseconds since 1970 of 2024-12-31, to which T23:59:59, .999 and Z may be added. */
export function parseDate(from: usize, to: usize, out: usize): bool {
  if (to - from < 10 || load<u8>(from, 4) != MINUS || load<u8>(from, 7) != MINUS) return false;
  const year = 100 * pairAt(from) + pairAt(from + 2);
  const month = pairAt(from + 5);
  const day = pairAt(from + 8);
  if (year > 9999 || month - 1 > 11) return false;
  const first = daysBefore(year, month - 1);
  const time = to - from == 10 ? 0 : timeOf(from + 10, to);
  if (day - 1 >= daysBefore(year, month) - first || time < 0) return false;
  const leapYears = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
  const days = <i32>(365 * year + leapYears + first + day - 1) - EPOCH_DAYS;
  store<f64>(out, 86_400_000 * <f64>days + <f64>time);
  return true;
}

/** The number that two digits spell, or else one that is too large for any part of a date. */
// @inline
function pairAt(at: usize): u32 {
  return max(digitAt(at), digitAt(at + 1)) < 10 ? 10 * digitAt(at) + digitAt(at + 1) : 10_000;
}

/** The days of a year's first `months`. */
// @inline
function daysBefore(year: u32, months: u32): u32 {
  const isLeap = (year & (year % 100 == 0 ? 15 : 3)) == 0;
  return <u32>load<u16>(DAYS_BEFORE + (months << 1)) + ((<u32>isLeap) & (<u32>(months > 1)));
}

/** The milliseconds of what follows a date, or -1. */
// @inline
function timeOf(from: usize, to: usize): i32 {
  to -= <usize>(load<u8>(to - 1) == UPPER_Z);
  if (to - from < 9 || to - from == 10 || to - from > 19) return -1;
  if (load<u8>(from) != UPPER_T && load<u8>(from) != SPACE) return -1;
  if (load<u8>(from, 3) != COLON || load<u8>(from, 6) != COLON) return -1;
  if (to - from > 9 && load<u8>(from, 9) != POINT) return -1;
  const hours = pairAt(from + 1);
  const minutes = pairAt(from + 4);
  const seconds = pairAt(from + 7);
  if (hours > 23 || minutes > 59 || seconds > 59) return -1;
  let time = 1000 * (60 * (60 * hours + minutes) + seconds);
  for (let at = from + 10, worth: u32 = 100; at < to; at++, worth /= 10) {
    if (digitAt(at) > 9) return -1;
    time += worth * digitAt(at);
  }
  return time;
}
