// A plain decimal number. Whatever is unusual is left to the general parser.
import { digitAt, MINUS, PLUS, POINT, ZERO } from './characters';

const LOWER_E = 101;

/** The powers of ten that float64 holds exactly. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
]);

/** V8 builds a constant vector anew at each use, so these are loaded. */
const ZEROS = memory.data<u32>([0x30303030, 0x30303030, 0x30303030, 0x30303030]);
/** What takes a byte above 9 to its top bit. */
const CARRIES = memory.data<u32>([0x76767676, 0x76767676, 0x76767676, 0x76767676]);
const TENS = memory.data<u8>([1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10]);
const HUNDREDS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1]);
const MYRIADS = memory.data<u16>([10_000, 1, 10_000, 1, 10_000, 1, 10_000, 1]);

/** Sixteen bytes of zeros, and sixteen of ones. Those from `count` on are a mask of the last `count`. */
const MASKS = memory.data<i64>([0, 0, -1, -1]);

/** The values of the `count` digits before `to`, at the end of a vector of zeros. */
// @inline
function digitsBefore(to: usize, count: usize, zeros: v128): v128 {
  return v128.and(v128.xor(v128.load(to - 16), zeros), v128.load(count, MASKS));
}

/** A bit for each byte that is above 9. */
// @inline
function findOthers(digits: v128, carries: v128): u32 {
  return i8x16.bitmask(i8x16.add_sat_u(digits, carries));
}

/** The number that 16 digits spell. Neighbours are joined into twos, fours and eights. */
// @inline
function joinDigits(digits: v128, tens: v128, hundreds: v128, myriads: v128): u64 {
  const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds);
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriads);
  const both = <u64>i64x2.extract_lane(eights, 0);
  return <u64>(<u32>both) * 100_000_000 + (both >> 32);
}

/**
 * Parses cells that have at most a minus and then 15 digits or decimal marks, and returns the place of the
 * value that it stops at. The cells' bounds are `step` apart. A whole number that starts with the byte
 * `codeMark` is not parsed. Both operands of the division are exact, so its one rounding is the right one.
 */
export function parseShortNumbers(
  cell: usize,
  step: usize,
  decimal: i32,
  codeMark: i32,
  out: usize,
  end: usize,
): usize {
  const zeros = v128.load(ZEROS);
  const carries = v128.load(CARRIES);
  const tens = v128.load(TENS);
  const hundreds = v128.load(HUNDREDS);
  const myriads = v128.load(MYRIADS);
  do {
    const from = load<usize>(cell);
    const to = load<usize>(cell, 4);
    const minus = <usize>(load<u8>(from) == MINUS);
    const length = to - from - minus;
    if (length - 1 >= 15) return out;
    let digits = digitsBefore(to, length, zeros);
    let power: f64 = 1;
    const others = findOthers(digits, carries);
    if (others) {
      const places = <usize>clz(others) - 16;
      if (others & (others - 1)) return out;
      if (places == 0) return out;
      if (<i32>load<u8>(to - places - 1) != decimal) return out;
      const moved = i8x16.shuffle(
        digits,
        digits,
        0,
        0,
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        8,
        9,
        10,
        11,
        12,
        13,
        14,
      );
      digits = v128.bitselect(digits, moved, v128.load(places, MASKS));
      power = load<f64>(places << 3, POWERS);
    } else if ((<i32>(<i32>load<u8>(from) == codeMark)) & (<i32>(length > 1))) return out;
    const value = <f64>(<i64>joinDigits(digits, tens, hundreds, myriads)) / power;
    store<u64>(out, reinterpret<u64>(value) | ((<u64>minus) << 63));
    cell += step;
  } while ((out += 8) < end);
  return out;
}

/** How many digits there are at `at`, up to 16. */
// @inline
function countDigits(at: usize): usize {
  return ctz(findOthers(v128.xor(v128.load(at), v128.load(ZEROS)), v128.load(CARRIES)) | 0x10000);
}

/** A number with the `count` digits before `to` appended. */
// @inline
function appendDigits(number: u64, to: usize, count: usize): u64 {
  const digits = digitsBefore(to, count, v128.load(ZEROS));
  const more = joinDigits(digits, v128.load(TENS), v128.load(HUNDREDS), v128.load(MYRIADS));
  return number * <u64>(<i64>load<f64>(count << 3, POWERS)) + more;
}

/** Stores the number at `at`, and returns the address after it, or 0. */
// @inline
export function parseNumber(at: usize, decimal: i32, out: usize): usize {
  const isNegative = load<u8>(at) == MINUS;
  at += (<usize>isNegative) | (<usize>(load<u8>(at) == PLUS));
  const start = at;
  let digits: u64 = 0;
  for (; digitAt(at) < 10; at++) digits = 10 * digits + digitAt(at);
  let count = <i32>(at - start);
  let exponent = 0;
  if (<i32>load<u8>(at) == decimal) {
    const fraction = ++at;
    const run = countDigits(at);
    at += run;
    digits = appendDigits(digits, at, run);
    for (; digitAt(at) < 10; at++) digits = 10 * digits + digitAt(at);
    if (at == fraction && decimal != POINT) return 0;
    exponent = <i32>(fraction - at);
    count -= exponent;
  }
  if (count == 0) return 0;
  // Nineteen digits always fit 64 bits, and leading zeros do not count.
  for (let lead = start; count > 19; lead++) {
    if (load<u8>(lead) == ZERO) count--;
    else if (<i32>load<u8>(lead) != decimal) return 0;
  }

  if ((load<u8>(at) | 32) == LOWER_E) {
    const sign = load<u8>(++at);
    if (sign == MINUS || sign == PLUS) at++;
    const first = at;
    let power = 0;
    for (; digitAt(at) < 10; at++) power = 10 * power + <i32>digitAt(at);
    if (at == first || at - first > 3) return 0;
    exponent += sign == MINUS ? -power : power;
  }
  if (abs(exponent) > 22) return 0;

  const value = scale(digits, exponent);
  store<u64>(out, reinterpret<u64>(value) | ((<u64>isNegative) << 63));
  return isNaN(value) ? 0 : at;
}

/** digits x 10^exponent, correctly rounded, or NaN if that is too close to call. */
// @inline
function scale(digits: u64, exponent: i32): f64 {
  const power = load<f64>(POWERS + (abs(exponent) << 3));
  // Both operands are exact, so the one rounding is the right one.
  if (digits >> 53 == 0)
    return exponent < 0 ? <f64>(<i64>digits) / power : <f64>(<i64>digits) * power;

  // Otherwise the result is a first guess and a correction that is good to some 50 bits.
  const high = <f64>digits;
  const low = <f64>(<i64>(digits - <u64>high));
  const guess = exponent < 0 ? high / power : high * power;
  const correction =
    exponent < 0
      ? (high - guess * power - productError(guess, power) + low) / power
      : productError(high, power) + low * power;
  const value = guess + correction * (1 + 1e-10);
  return value == guess + correction * (1 - 1e-10) ? value : NaN;
}

/** What rounding takes from a x b, exactly, by Dekker's splitting. */
// @inline
function productError(a: f64, b: f64): f64 {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
