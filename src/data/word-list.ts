// The words of a long column. Millions of strings take longer to make and to keep than their file takes
// to read, so words stay bytes until they are asked for.

/** Words in ASCII, one after the other. It is plain data, so that a task can return it. */
export interface PackedWords {
  readonly bytes: Uint8Array;
  readonly ends: Int32Array;
}

const NO_ENDS = /* @__PURE__ */ new Int32Array(0);
const decoder = /* @__PURE__ */ new TextDecoder();

/** Words that lie together. Packed ones are decoded as one text when the first is asked for. */
class Run {
  readonly length: number;
  readonly #strings: readonly string[] | undefined;
  readonly #ends: Int32Array = NO_ENDS;
  #bytes: Uint8Array | undefined;
  #text = '';

  constructor(words: readonly string[] | PackedWords) {
    if ('ends' in words) [this.#bytes, this.#ends] = [words.bytes, words.ends];
    else this.#strings = words;
    this.length = (this.#strings ?? this.#ends).length;
  }

  at(i: number): string {
    if (this.#strings) return this.#strings[i];
    if (this.#bytes) [this.#text, this.#bytes] = [decoder.decode(this.#bytes), undefined];
    return this.#text.slice(i === 0 ? 0 : this.#ends[i - 1], this.#ends[i]);
  }
}

export class WordList {
  readonly #runs: Run[] = [];
  /** The place of each run's first word, and then the length. */
  readonly #firsts = [0];
  /** The run that was last asked of. */
  #last = 0;

  get length(): number {
    return this.#firsts[this.#runs.length];
  }

  add(words: readonly string[] | PackedWords): this {
    this.#addRun(new Run(words));
    return this;
  }

  /** Adds all the words of another list, without a copy. */
  addAll(other: WordList): void {
    for (const run of other.#runs) this.#addRun(run);
  }

  at(place: number): string {
    const firsts = this.#firsts;
    if (place < firsts[this.#last] || place >= firsts[this.#last + 1]) this.#find(place);
    return this.#runs[this.#last].at(place - firsts[this.#last]);
  }

  toArray(): string[] {
    return Array.from({ length: this.length }, (_, place) => this.at(place));
  }

  #addRun(run: Run): void {
    if (run.length === 0) return;
    this.#firsts.push(this.length + run.length);
    this.#runs.push(run);
  }

  #find(place: number): void {
    let [low, high] = [0, this.#runs.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#firsts[middle] <= place) low = middle;
      else high = middle - 1;
    }
    this.#last = low;
  }
}
