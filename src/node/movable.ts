// The buffers of a result that a worker can hand over, where a message would copy them twice.
import { isRecord } from '../base/arrays.js';

/** Below this many bytes, copying is as quick. */
const LEAST_MOVED = 2 ** 16;

/** Results have their arrays near the top, and a long list is one of small things. */
const [DEEPEST, LONGEST_LIST] = [4, 256];

/** Those of the message stay, since the next block needs them. */
export function findMovable(result: unknown, message: unknown): ArrayBuffer[] {
  const movable = findBuffers(result, new Set());
  if (movable.size === 0) return [];
  const kept = findBuffers(message, new Set());
  return [...movable].filter((buffer) => !kept.has(buffer));
}

function findBuffers(value: unknown, found: Set<ArrayBuffer>, depth = 0): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteLength } = value;
    const isWhole = buffer instanceof ArrayBuffer && byteLength === buffer.byteLength;
    return isWhole && byteLength >= LEAST_MOVED ? found.add(buffer) : found;
  }
  const isShortList = Array.isArray(value) && value.length <= LONGEST_LIST;
  if (depth === DEEPEST || !(isShortList || isRecord(value))) return found;
  for (const member of Object.values(value)) findBuffers(member, found, depth + 1);
  return found;
}
