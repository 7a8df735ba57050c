const encoder = /* @__PURE__ */ new TextEncoder();
let bytes = /* @__PURE__ */ new Uint8Array(256);

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
const scramble = (word: number): number =>
  Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);

/** Appleby's MurmurHash3 of a text's UTF-8, in 32 signed bits and with seed 0, as scikit-learn uses it. */
export function murmurHash(text: string): number {
  if (bytes.length < 3 * text.length) bytes = new Uint8Array(3 * text.length);
  const length = encoder.encodeInto(text, bytes).written;
  let [hash, word] = [0, 0];
  for (let at = 0; at < length; at++) {
    word |= bytes[at] << (8 * (at & 3));
    if ((at & 3) < 3) continue;
    hash = (Math.imul(rotate(hash ^ scramble(word), 13), 5) + 0xe6546b64) | 0;
    word = 0;
  }
  hash ^= scramble(word) ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
