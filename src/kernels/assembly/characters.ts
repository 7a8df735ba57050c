// The bytes that parsers of lines look for.

export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const APOSTROPHE = 39;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const COLON = 58;
export const BACKTICK = 96;

/** Above 9 if the byte is no digit. */
// @inline
export function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - ZERO;
}

// @inline
export function isLineEnd(at: usize): bool {
  return load<u8>(at) == LINE_FEED || load<u8>(at) == RETURN;
}

// @inline
export function afterLineEnd(at: usize, end: usize): usize {
  return at + (load<u16>(at) == (RETURN | (LINE_FEED << 8)) && at + 1 < end ? 2 : 1);
}

/** `tab` is a space where tabs separate cells. */
// @inline
export function skipPadding(at: usize, tab: i32): usize {
  while (load<u8>(at) == SPACE || <i32>load<u8>(at) == tab) at++;
  return at;
}
