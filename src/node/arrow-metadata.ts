// Flechette believes every count in a file's metadata, so a damaged one would have it fill the memory.
// This walks the FlatBuffers of the metadata first, and throws if a count cannot be true.
import { startsWith } from '../formats/encoding.js';

const FILE_MARK = 'ARROW1';

/** The places of members in their tables, by Arrow's File.fbs, Message.fbs and Schema.fbs. */
const FOOTER = { schema: 1, dictionaries: 2, batches: 3, metadata: 4 };
const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 };
const SCHEMA = { fields: 1, metadata: 2 };
const FIELD = { kind: 2, type: 3, children: 5, metadata: 6 };
const BATCH = { rows: 0, nodes: 1, buffers: 2, variadicCounts: 4 };
const [DICTIONARY_DATA, UNION_IDS, DECIMAL_SCALE] = [1, 1, 1];

/** Some kinds of messages, and of fields. */
const [SCHEMA_MESSAGE, DICTIONARY_MESSAGE] = [1, 2];
const [DECIMAL_FIELD, UNION_FIELD] = [7, 14];

/** Ten to the power of a decimal's scale is worked out in full. Beyond this, no number is left of one. */
const LARGEST_SCALE = 400;

/** The bytes of an item in each kind of list. */
const [OFFSET_BYTES, COUNT_BYTES, NODE_BYTES, BLOCK_BYTES] = [4, 8, 16, 24];

/** Throws if an Arrow file or stream claims more than it holds. */
export function checkArrowMetadata(bytes: Uint8Array): void {
  const file = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (startsWith(bytes, FILE_MARK)) checkFooter(file);
  else for (let at = 0; at < bytes.length;) at = checkMessage(file, at);
}

/** LZ4 packs no better than this. */
const MOST_LZ4_RATIO = 255;

/** The flags of an LZ4 frame that lengthen its header, and each of its blocks. */
const [HAS_CONTENT_SIZE, HAS_BLOCK_CHECKSUMS] = [8, 16];

/** The same for a buffer that is to unpack to `size` bytes, since lz4js believes its lengths too. */
export function checkLz4Frame(frame: Uint8Array, size: number): void {
  if (size < 0 || size > MOST_LZ4_RATIO * frame.length) throw damaged();
  const [view, flags] = [new DataView(frame.buffer, frame.byteOffset, frame.length), frame[4]];
  // A block starts with its length, and the last has 0. The top bit marks one that is not packed.
  let at = flags & HAS_CONTENT_SIZE ? 15 : 7;
  for (let length; (length = view.getUint32(at, true)) !== 0;) {
    at += (length & 0x7fffffff) + (flags & HAS_BLOCK_CHECKSUMS ? 8 : 4);
    if (at >= frame.length) throw damaged();
  }
}

function damaged(): Error {
  return new Error('its metadata claims more than it holds');
}

function checkFooter(file: DataView): void {
  const end = file.byteLength - FILE_MARK.length - 4;
  const footer = rootOf(file, end - file.getInt32(end, true), end);
  checkSchema(footer.table(FOOTER.schema));
  footer.list(FOOTER.metadata, OFFSET_BYTES);
  for (const member of [FOOTER.dictionaries, FOOTER.batches]) {
    for (const block of footer.list(member, BLOCK_BYTES)) checkMessage(file, footer.longAt(block));
  }
}

/** Returns where the next message starts. Since Arrow 0.15 its length follows a -1. */
function checkMessage(file: DataView, at: number): number {
  const start = at + (file.getInt32(at, true) === -1 ? 8 : 4);
  const end = start + file.getInt32(start - 4, true);
  if (end === start) return file.byteLength;
  const message = rootOf(file, start, end);
  const [kind, header] = [message.byte(MESSAGE.kind), message.table(MESSAGE.header)];
  const bodyLength = message.long(MESSAGE.bodyLength);
  if (!header || bodyLength < 0) throw damaged();
  message.list(MESSAGE.metadata, OFFSET_BYTES);
  if (kind === SCHEMA_MESSAGE) checkSchema(header);
  else checkBatch(kind === DICTIONARY_MESSAGE ? header.table(DICTIONARY_DATA) : header);
  return end + bodyLength;
}

function checkSchema(schema: FlatTable | undefined): void {
  schema?.list(SCHEMA.metadata, OFFSET_BYTES);
  schema?.tables(SCHEMA.fields).forEach(checkField);
}

function checkField(field: FlatTable): void {
  field.list(FIELD.metadata, OFFSET_BYTES);
  const [kind, type] = [field.byte(FIELD.kind), field.table(FIELD.type)];
  if (kind === UNION_FIELD) type?.list(UNION_IDS, OFFSET_BYTES);
  if (kind === DECIMAL_FIELD && Math.abs(type?.integer(DECIMAL_SCALE) ?? 0) > LARGEST_SCALE)
    throw damaged();
  field.tables(FIELD.children).forEach(checkField);
}

/** A batch gives its number of rows twice: for itself, and for its first column. */
function checkBatch(batch: FlatTable | undefined): void {
  if (!batch) throw damaged();
  batch.list(BATCH.buffers, NODE_BYTES);
  batch.list(BATCH.variadicCounts, COUNT_BYTES);
  const first = batch.list(BATCH.nodes, NODE_BYTES).at(0);
  if (first !== undefined && batch.longAt(first) !== batch.long(BATCH.rows)) throw damaged();
}

function rootOf(file: DataView, start: number, end: number): FlatTable {
  if (start < 0 || end < start || end > file.byteLength) throw damaged();
  const view = new DataView(file.buffer, file.byteOffset + start, end - start);
  return new FlatTable({ view, itemsLeft: view.byteLength }, 0);
}

/** Lists may share their items, so all together get no more than there are bytes. */
interface FlatBuffer {
  readonly view: DataView;
  itemsLeft: number;
}

/** A table of a FlatBuffer. A read outside the buffer is a `RangeError`. */
class FlatTable {
  readonly #buffer: FlatBuffer;
  readonly #view: DataView;
  readonly #start: number;

  /** `pointer` is the place of the offset that leads to it. */
  constructor(buffer: FlatBuffer, pointer: number) {
    [this.#buffer, this.#view] = [buffer, buffer.view];
    this.#start = this.#follow(pointer);
  }

  byte(member: number): number {
    const at = this.#find(member);
    return at === undefined ? 0 : this.#view.getUint8(at);
  }

  integer(member: number): number {
    const at = this.#find(member);
    return at === undefined ? 0 : this.#view.getInt32(at, true);
  }

  long(member: number): number {
    const at = this.#find(member);
    return at === undefined ? 0 : this.longAt(at);
  }

  longAt(at: number): number {
    return Number(this.#view.getBigInt64(at, true));
  }

  table(member: number): FlatTable | undefined {
    const at = this.#find(member);
    return at === undefined ? undefined : new FlatTable(this.#buffer, at);
  }

  tables(member: number): FlatTable[] {
    return this.list(member, OFFSET_BYTES).map((at) => new FlatTable(this.#buffer, at));
  }

  /** The place of each item of a list, which must fit the buffer. */
  list(member: number, itemBytes: number): number[] {
    const at = this.#find(member);
    if (at === undefined) return [];
    const first = this.#follow(at) + 4;
    const length = this.#view.getUint32(first - 4, true);
    this.#buffer.itemsLeft -= length;
    if (this.#buffer.itemsLeft < 0 || first + length * itemBytes > this.#view.byteLength)
      throw damaged();
    return Array.from({ length }, (_, i) => first + i * itemBytes);
  }

  #follow(pointer: number): number {
    return pointer + this.#view.getUint32(pointer, true);
  }

  /** A table points back to its layout: two lengths, and then the offset of each member, or 0. */
  #find(member: number): number | undefined {
    const layout = this.#start - this.#view.getInt32(this.#start, true);
    const entry = 4 + 2 * member;
    const isListed = entry < this.#view.getInt16(layout, true);
    const offset = isListed ? this.#view.getInt16(layout + entry, true) : 0;
    return offset === 0 ? undefined : this.#start + offset;
  }
}
