// From a document to its terms.

/** The options that say what a term is. */
export interface TermOptions {
  /** Words; runs of characters; or runs of characters within words, padded with a space. Default `'word'`. */
  analyzer: 'word' | 'char' | 'char-wb';
  /** The least and the most words or characters of a term. Default `[1, 1]`. */
  ngramRange: readonly [number, number];
  /** Default true. */
  lowercase: boolean;
  /** `'unicode'` takes the accents off letters, and `'ascii'` also drops all that is not ASCII. Default false. */
  stripAccents: false | 'unicode' | 'ascii';
  /** Words to leave out, before n-grams are formed. */
  stopWords?: readonly string[];
  /** What a word is, as the source of a regular expression. By default, two or more letters or digits. */
  tokenPattern?: string;
}

export type Analyzer = (document: string) => string[];

/** Marks count as part of a word, since many scripts write their vowels with them. */
const WORD = /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]{1,999}/gu;
const ASCII_WORD = /\w{2,1000}/g;
const NOT_ASCII = /[^\0-\x7f]/;

/** A letter of the scripts that put no spaces between words. */
export const UNSPACED =
  /(?=\p{L})[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

let segmenter: Intl.Segmenter | undefined;

/** Within a longer run, a single Chinese character is often a word. A single letter is not. */
export function findWords(text: string): string[] {
  if (!NOT_ASCII.test(text)) return text.match(ASCII_WORD) ?? [];
  const words = (text.match(WORD) ?? []).flatMap((run) => {
    if (!UNSPACED.test(run)) return run;
    segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
    return Array.from(segmenter.segment(run), ({ segment }) => segment);
  });
  return words.filter((word) => !/^.$/su.test(word) || /\p{sc=Han}/u.test(word));
}

const analyzers = new WeakMap<TermOptions, Analyzer>();

export function analyzerOf(options: TermOptions): Analyzer {
  let analyzer = analyzers.get(options);
  if (!analyzer) analyzers.set(options, (analyzer = createAnalyzer(options)));
  return analyzer;
}

function createAnalyzer(options: TermOptions): Analyzer {
  const { analyzer, ngramRange, tokenPattern } = options;
  if (analyzer === 'char') {
    return (document) =>
      ngramsOf(Array.from(clean(document, options).replace(/\s\s+/g, ' ')), ngramRange, '');
  }
  if (analyzer === 'char-wb') {
    return (document) =>
      (clean(document, options).match(/\S+/g) ?? []).flatMap((word) =>
        paddedNgramsOf(word, ngramRange),
      );
  }
  const stopWords = new Set(options.stopWords?.map((word) => clean(word, options)));
  const split = tokenPattern === undefined ? findWords : splitterOf(compilePattern(tokenPattern));
  return (document) => {
    const words = split(clean(document, options));
    return ngramsOf(
      stopWords.size > 0 ? words.filter((word) => !stopWords.has(word)) : words,
      ngramRange,
      ' ',
    );
  };
}

const LETTERS = '\\p{L}\\p{M}\\p{N}_';
const ESCAPES = /* @__PURE__ */ new Map([
  ['\\w', `[${LETTERS}]`],
  ['\\W', `[^${LETTERS}]`],
  ['\\b', `(?:(?<=[${LETTERS}])(?![${LETTERS}])|(?<![${LETTERS}])(?=[${LETTERS}]))`],
]);

/** As in Python, `\w` and `\b` know the letters of every script. JavaScript's own know only ASCII. */
export function compilePattern(source: string): RegExp {
  const widen = (part: string): string =>
    ESCAPES.get(part) ?? part.replace(/\\./g, (escape) => (escape === '\\w' ? LETTERS : escape));
  return new RegExp(
    source.replace(/^\(\?u\)/, '').replace(/\\.|\[(?:\\.|[^\\\]])*\]/g, widen),
    'gu',
  );
}

/** A word is the pattern's first group, if it has one. */
function splitterOf(pattern: RegExp): Analyzer {
  return (text) =>
    Array.from(text.matchAll(pattern), (match) => match.at(1) ?? match[0]).filter(Boolean);
}

function clean(document: string, { lowercase, stripAccents }: TermOptions): string {
  const text = lowercase ? document.toLowerCase() : document;
  if (!stripAccents) return text.normalize();
  const dropped =
    stripAccents === 'ascii' ? new RegExp(NOT_ASCII, 'g') : /\p{Diacritic}(?<=\p{M})/gu;
  return text.normalize('NFKD').replace(dropped, '').normalize();
}

function ngramsOf(
  items: string[],
  [least, most]: readonly [number, number],
  glue: string,
): string[] {
  if (most === 1) return items;
  const terms: string[] = [];
  for (let n = least; n <= most; n++) {
    for (let at = 0; at + n <= items.length; at++)
      terms.push(n === 1 ? items[at] : items.slice(at, at + n).join(glue));
  }
  return terms;
}

/** A word that is too short for any n-gram counts once, whole. */
function paddedNgramsOf(word: string, [least, most]: readonly [number, number]): string[] {
  const characters = Array.from(` ${word} `);
  return ngramsOf(characters, [Math.min(least, characters.length), most], '');
}
