// A plain decimal number. Whatever is unusual is left to the general parser.

export const PLUS = 43;
const MINUS = 45;
export const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;

/** The powers of ten that float64 holds exactly. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
]);

// @inline
export function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - ZERO;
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
