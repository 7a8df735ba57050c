/** The most bytes that {@link printNumber} writes. */
export const LONGEST_NUMBER = 25;

const [ZERO, POINT, MINUS] = [48, 46, 45];

/**
 * Writes what `String(value)` gives, as bytes from `at` on, and returns where it ends. Numbers with
 * up to six decimals, which is most of what files hold, are written without making a string.
 */
export function printNumber(value: number, bytes: Uint8Array, at: number): number {
  const size = Math.abs(value);
  const millionths = Math.round(size * 1e6);
  // With at most 15 digits, no other decimal of that length reads back as the same number.
  if (!(size < 1e9) || millionths / 1e6 !== size) return printText(String(value), bytes, at);

  if (value < 0) bytes[at++] = MINUS;
  const whole = size | 0;
  let width = 1;
  for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) width++;
  at = printDigits(whole, width, bytes, at);

  const fraction = (millionths - whole * 1e6) | 0;
  if (fraction === 0) return at;
  bytes[at] = POINT;
  at = printDigits(fraction, 6, bytes, at + 1);
  while (bytes[at - 1] === ZERO) at--;
  return at;
}

function printDigits(digits: number, width: number, bytes: Uint8Array, at: number): number {
  for (let place = at + width - 1; place >= at; place--) {
    const rest = (digits / 10) | 0;
    bytes[place] = ZERO + digits - 10 * rest;
    digits = rest;
  }
  return at + width;
}

function printText(text: string, bytes: Uint8Array, at: number): number {
  for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
  return at;
}
