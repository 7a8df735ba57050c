// A text file as pieces that hold whole records, in UTF-8 or a single-byte code page.
import type { Solver } from '../engine/pass.js';
import type { Block, Blocks } from '../engine/blocks.js';
import { findFooter } from '../formats/csv-footer.js';
import type { CsvFormat } from '../formats/csv-options.js';
import { findRecordEnd } from '../formats/csv-records.js';
import type { Syntax } from '../formats/csv-records.js';
import { checkIsText, detectEncoding, HEAD_BYTES, startsWith } from '../formats/encoding.js';
import { isLineEnd, LINE_FEED, LONGEST_LINE, skipLines } from '../formats/lines.js';

/** Text that can be read from its start any number of times. */
export interface TextFile {
  /** What errors call it. */
  readonly name: string;
  open(): ByteStream;
}

export interface ByteStream {
  /** The share that has been read, or 0 if the size is unknown. */
  readonly fraction: number;
  /** The next bytes, or `undefined` at the end. They last until the next call but one. */
  read(): Solver<Uint8Array | undefined>;
  /** If it can, starts to read into `room` what the next call of `read` is to give. */
  readonly readAhead?: (room: Uint8Array) => void;
  /** The kind of array that is quickest to search, with any contents. */
  allocate(length: number): Uint8Array;
  close(): void;
}

/** Takes the parts of some files in order. */
export interface Sink<Part> {
  /** `fraction` is the share of all files that has been read. */
  add(part: Part, fraction: number): Solver<void> | undefined;
  /** Whether `add` is quick, returns nothing, and keeps no array of values. */
  readonly copies?: boolean;
  /** Forgets all parts: a later one has shown that they must be read in another way. */
  restart(): void;
}

/** Whole records. It counts as one row. */
export interface TextBlock extends Block {
  readonly bytes: Uint8Array;
}

/** A piece is about this long, and the last one has at least the last `TAIL` bytes, and any footer. */
export const PIECE = 2 ** 20;
const TAIL = 2 ** 16;

/** How many pieces are in memory, and shared among the threads, at a time. */
const PIECES_PER_PASS = 16;

/** Cuts an open file. A piece is a view of memory that is used again, and lasts until the next batch. */
export class Pieces {
  readonly #name: string;
  readonly #stream: ByteStream;
  readonly #encoding: string | undefined;
  readonly #footer: number;
  #convert: Converter | undefined;
  /** It is used again for each batch, since fresh memory takes longer to fill than text to parse. */
  #room: Uint8Array = new Uint8Array(0);
  /** The part of that which has been read and not taken. */
  #held = this.#room;
  /** The room of the batch in use, while the next is read ahead. */
  #otherRoom = this.#room;
  #isReadingAhead = false;
  #received = 0;
  #hasEnded = false;

  constructor(file: TextFile, { encoding, footer = 0 }: CsvFormat = {}) {
    [this.#name, this.#stream] = [file.name, file.open()];
    [this.#encoding, this.#footer] = [encoding, footer];
  }

  /** The share of the file that has been taken, but for the last `bytes`. It is 0 if the size is unknown. */
  fractionBefore(bytes: number): number {
    return this.#stream.fraction * (1 - (this.#held.length + bytes) / (this.#received || 1));
  }

  /** Whether all has been taken. */
  get isDone(): boolean {
    return this.#hasEnded && this.#held.length === 0;
  }

  /** Whether what `peek` has given is all that is left. */
  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** At least `length` bytes, or all that are left. The last of a file is always a line feed. */
  *peek(length: number): Solver<Uint8Array> {
    while (this.#held.length < length && !this.#hasEnded) this.#append(yield* this.#read());
    const isOpen = this.#hasEnded && (this.#held.at(-1) ?? LINE_FEED) !== LINE_FEED;
    if (isOpen) this.#append(Uint8Array.of(LINE_FEED));
    return this.#held;
  }

  /** Passes over some lines. */
  *skip(lines: number): Solver<void> {
    for (let left = lines; left > 0 && !this.isDone; left--) {
      let held = yield* this.peek(TAIL);
      if (skipLines(held, 1) >= held.length) held = yield* this.peek(LONGEST_LINE + TAIL);
      this.#held = held.subarray(skipLines(held, 1));
    }
  }

  /** The next few pieces. They take the place of the last ones, unless there are none. */
  *nextBatch(syntax: Syntax, most = PIECES_PER_PASS): Solver<Uint8Array[]> {
    const batch: Uint8Array[] = [];
    if (this.#isReadingAhead) this.#append(yield* this.#read());
    else this.#moveTo(this.#room);
    while (batch.length < most && (yield* this.peek(1)).length > 0) {
      batch.push(yield* this.#next(syntax));
      // So long a piece has a record past the limit, after which nothing more is wanted.
      if (batch[batch.length - 1].length > PIECE + LONGEST_LINE + TAIL) break;
      if (this.#canReadAhead && this.#held.length < PIECE + 2 * TAIL) break;
    }
    this.readAhead(most);
    return batch;
  }

  /** Has the next pieces read meanwhile, if the stream can. What has been given so far stays as it is. */
  readAhead(most = PIECES_PER_PASS): void {
    const length = most * PIECE;
    if (!this.#canReadAhead || this.#isReadingAhead || this.#held.length >= length) return;
    const other = this.#otherRoom;
    this.#otherRoom = this.#room;
    this.#moveTo(other.length < length ? this.#stream.allocate(length) : other);
    this.#stream.readAhead?.(this.#room.subarray(this.#held.length, length));
    this.#isReadingAhead = true;
  }

  close(): void {
    this.#stream.close();
  }

  /** The end of a file is not worth a room of its own. */
  get #canReadAhead(): boolean {
    const { readAhead, fraction } = this.#stream;
    return readAhead !== undefined && this.#convert === keep && !this.#hasEnded && fraction < 1;
  }

  *#next(syntax: Syntax): Solver<Uint8Array> {
    const most = PIECE + LONGEST_LINE + 2 * TAIL;
    for (let length = PIECE + 2 * TAIL; ; length = this.#held.length + PIECE) {
      const held = yield* this.peek(length);
      const end = held.length > PIECE ? findRecordEnd(held.subarray(0, most), PIECE, syntax) : -1;
      if (end > 0 && this.#canBeLast(held.subarray(end))) return this.#take(end);
      if (end < 0 && held.length > most) return this.#take(most);
      if (this.#hasEnded) return this.#take(held.length);
    }
  }

  #canBeLast(rest: Uint8Array): boolean {
    return rest.length >= TAIL && findFooter(rest, this.#footer) >= 0;
  }

  #take(length: number): Uint8Array {
    const piece = this.#held.subarray(0, length);
    this.#held = this.#held.subarray(length);
    return isLineEnd(piece[length - 1]) ? piece : this.#join(piece, Uint8Array.of(LINE_FEED));
  }

  /** A chunk that has been read ahead is in its place already. */
  #append(chunk: Uint8Array): void {
    this.#received += chunk.length;
    const length = this.#held.length + chunk.length;
    const offset = (): number => this.#held.byteOffset - this.#room.byteOffset;
    if (offset() + length > this.#room.length) this.#moveTo(this.#stream.allocate(8 * length));
    if (chunk.buffer !== this.#room.buffer) this.#room.set(chunk, offset() + this.#held.length);
    this.#held = this.#room.subarray(offset(), offset() + length);
  }

  #moveTo(room: Uint8Array): void {
    room.set(this.#held);
    [this.#room, this.#held] = [room, room.subarray(0, this.#held.length)];
  }

  #join(first: Uint8Array, second: Uint8Array): Uint8Array {
    const both = this.#stream.allocate(first.length + second.length);
    both.set(first);
    both.set(second, first.length);
    return both;
  }

  /** The next bytes, in UTF-8 if they were in a known other encoding. The first ones settle that. */
  *#read(): Solver<Uint8Array> {
    let chunk = yield* this.#stream.read();
    this.#isReadingAhead = false;
    for (let more; !this.#convert && chunk && chunk.length < HEAD_BYTES;) {
      if (!(more = yield* this.#stream.read())) break;
      chunk = this.#join(chunk, more);
    }
    this.#hasEnded = chunk === undefined;
    return this.#convert ? this.#convert(chunk) : this.#convertHead(chunk ?? new Uint8Array(0));
  }

  /** A byte-order mark overrules the encoding that was stated. */
  #convertHead(head: Uint8Array): Uint8Array {
    checkIsText(head, this.#name);
    const [hasMark, detected] = [startsWith(head, '\xef\xbb\xbf'), detectEncoding(head)];
    const isCertain = hasMark || detected !== 'utf-8';
    this.#convert = converterOf(isCertain ? detected : (this.#encoding ?? detected));
    return this.#convert(hasMark ? head.subarray(3) : head);
  }
}

/** Turns the chunks of a file, and then its end, into UTF-8. */
type Converter = (chunk?: Uint8Array) => Uint8Array;

const keep: Converter = (chunk) => chunk ?? new Uint8Array(0);

function converterOf(encoding: string): Converter {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  if (decoder.encoding === 'utf-8') return keep;
  return (chunk) => encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
}

/** Some pieces as the blocks of a pass, which runs on every core of this machine. */
export function blocksOf(pieces: readonly Uint8Array[]): Blocks<TextBlock> {
  const blocks = pieces.map((bytes, start) => ({ start, rows: 1, bytes }));
  return { rows: blocks.length, isLocal: true, list: () => blocks };
}
