// What the cells of a column show about its type and its spelling.
import type { ColumnType } from '../data/columns.js';
import { readDateCell } from './date-cell.js';
import { isCode, readNumberCell } from './number-cell.js';
import { isGap, readBooleanCell, trimCell } from './word-cell.js';

/** `point` and `comma` need that decimal mark; `either` is like 1,234, and `anyOrder` like 1/2/2024. */
const FAMILIES = {
  number: ['whole', 'code', 'point', 'comma', 'either'],
  date: ['date', 'dayFirst', 'monthFirst', 'anyOrder'],
  boolean: ['boolean', 'trueLetter', 'falseLetter'],
  text: ['word', 'capitals'],
} as const;

/** What a cell looks like by itself. `capitals` are two, as in the code of a country. */
export type Kind = (typeof FAMILIES)[ColumnType][number] | 'gap' | 'weakGap';

export interface Evidence {
  readonly counts: Partial<Record<Kind, number>>;
  /** A few of the different cells that are neither numbers nor dates. */
  readonly words: string[];
  /** The first currency or percent sign. */
  unit: string;
  /** Whether a cell is like 12.500, whose last zero suggests thousands unless all cells have three decimals. */
  isRound: boolean;
}

/** Among numbers or dates, so few different words, or so small a share, are mistakes and not text. */
const FEW_WORDS = 2;
const SMALL_SHARE = 0.1;

export function noEvidence(): Evidence {
  return { counts: {}, words: [], unit: '', isRound: false };
}

/** The commonest cell: a number whose point cannot separate thousands. It shows nothing but its kind. */
function isPlainPoint(cell: string, missing?: readonly string[]): boolean {
  return /^-?\d{1,99}\.(?:\d\d?|\d{4,99})$/.test(cell) && !missing?.includes(cell);
}

/** The kind of a trimmed cell. */
export function kindOf(cell: string, missing?: readonly string[]): Kind {
  if (isPlainPoint(cell, missing)) return 'point';
  if (isGap(cell, false, missing)) return isGap(cell, true, missing) ? 'gap' : 'weakGap';
  if (/^[+-]?\d+$/.test(cell)) return isCode(cell) ? 'code' : 'whole';
  const boolean = readBooleanCell(cell);
  if (boolean >= 0 && cell.length === 1) return boolean ? 'trueLetter' : 'falseLetter';
  if (boolean >= 0) return 'boolean';
  return numberKind(cell) ?? dateKind(cell) ?? (/^[A-Z]{2}$/.test(cell) ? 'capitals' : 'word');
}

function numberKind(cell: string): Kind | undefined {
  const [point, comma] = [readNumberCell(cell, '.'), readNumberCell(cell, ',')];
  if (point && comma) return point.value === comma.value ? 'whole' : 'either';
  return point ? 'point' : comma && 'comma';
}

function dateKind(cell: string): Kind | undefined {
  const dayFirst = readDateCell(cell, 'day-first');
  const monthFirst = readDateCell(cell, 'month-first');
  if (Number.isNaN(dayFirst)) return Number.isNaN(monthFirst) ? undefined : 'monthFirst';
  if (Number.isNaN(monthFirst)) return 'dayFirst';
  return dayFirst === monthFirst ? 'date' : 'anyOrder';
}

const FAMILY_OF = /* @__PURE__ */ new Map(
  Object.entries(FAMILIES).flatMap(([type, kinds]) => kinds.map((kind) => [kind, type])),
) as ReadonlyMap<Kind, ColumnType>;

/** The type that a kind is of. A gap has none. */
export function familyOf(kind: Kind): ColumnType | undefined {
  return FAMILY_OF.get(kind);
}

/** The evidence of each of the first `width` columns of some records. */
export function gatherEvidence(
  records: readonly (readonly string[])[],
  width: number,
  missing?: readonly string[],
): Evidence[] {
  return Array.from({ length: width }, (_, j) => {
    const [evidence, kinds] = [noEvidence(), new Map<string, Kind>()];
    for (const cells of records) {
      let kind = isPlainPoint(cells[j], missing) ? 'point' : kinds.get(cells[j]);
      if (!kind) kinds.set(cells[j], (kind = noteCell(evidence, trimCell(cells[j]), missing)));
      evidence.counts[kind] = (evidence.counts[kind] ?? 0) + 1;
    }
    return evidence;
  });
}

function noteCell(evidence: Evidence, cell: string, missing?: readonly string[]): Kind {
  const kind = kindOf(cell, missing);
  const family = familyOf(kind);
  if (family === 'text' || family === 'boolean') addWord(evidence, cell.slice(0, 40));
  if (family === 'number') evidence.unit ||= /[%\p{Sc}]/u.exec(cell)?.[0] ?? '';
  evidence.isRound ||= kind === 'either' && /\.\d\d0/.test(cell);
  return kind;
}

function addWord({ words }: Evidence, word: string): void {
  if (words.length <= FEW_WORDS && !words.includes(word)) words.push(word);
}

/** The evidence of both. */
export function mergeEvidence(a: Evidence, b: Evidence): Evidence {
  const both = {
    counts: { ...a.counts },
    words: [...a.words],
    unit: a.unit || b.unit,
    isRound: a.isRound || b.isRound,
  };
  for (const [kind, count] of Object.entries(b.counts) as [Kind, number][]) {
    both.counts[kind] = (both.counts[kind] ?? 0) + count;
  }
  for (const word of b.words) addWord(both, word);
  return both;
}

export function countOf({ counts }: Evidence, ...kinds: readonly Kind[]): number {
  return kinds.reduce((count, kind) => count + (counts[kind] ?? 0), 0);
}

/** The type that most cells have, leaving strays to be reported. A column of gaps has none. */
export function likelyType(evidence: Evidence): ColumnType | undefined {
  const [numbers, dates, booleans, words] = Object.values(FAMILIES).map((kinds) =>
    countOf(evidence, ...kinds),
  );
  const filled = numbers + dates + booleans + words;
  if (filled === 0) return countOf(evidence, 'weakGap') > 0 ? 'text' : undefined;
  // A column of F alone may be a sex, and one of N a direction.
  const letters = [countOf(evidence, 'trueLetter'), countOf(evidence, 'falseLetter')];
  if (booleans === filled && letters[0] > 0 === letters[1] > 0) return 'boolean';

  const most = Math.max(numbers, dates);
  const areFew = evidence.words.length <= FEW_WORDS || filled - most <= SMALL_SHARE * filled;
  if (2 * most < filled || !areFew) return 'text';
  return numbers >= dates ? 'number' : 'date';
}

export function hasFractions(evidence: Evidence): boolean {
  return countOf(evidence, 'point', 'comma', 'either') > 0;
}
