/** A multiple of 3, so that pieces join without padding, and few enough to pass as arguments. */
const PIECE = 3 * 4096;

/** Bytes as base64 text, with only what browsers and Node both have. */
export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += PIECE) {
    text += btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + PIECE) as never));
  }
  return text;
}

/** The bytes of some pieces of base64 text. Throws if they are not base64. */
export function fromBase64(...pieces: readonly string[]): Uint8Array {
  const bytes = new Uint8Array(
    pieces.reduce((room, text) => room + Math.ceil(0.75 * text.length), 0),
  );
  let at = 0;
  for (const text of pieces) {
    const binary = atob(text);
    for (let i = 0; i < binary.length; i++) bytes[at++] = binary.charCodeAt(i);
  }
  return bytes.subarray(0, at);
}
