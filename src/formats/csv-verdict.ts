// Whether a record is a header or a row, going by the rows below it.
import { show } from '../base/show.js';
import {
  countOf,
  familyOf,
  gatherEvidence,
  hasFractions,
  kindOf,
  likelyType,
} from './csv-evidence.js';
import type { Evidence } from './csv-evidence.js';

/** `words` is text above text, and so may be either. */
export type Verdict = 'names' | 'values' | 'words' | { readonly doubt: string };

/** A `hole` is a gap above numbers, dates or booleans, where a header would have a name. */
type Role = 'name' | 'value' | 'word' | 'hole' | 'gap';

type Cells = readonly string[];

/** In so few rows, a word that comes again once is no name. */
const FEW_ROWS = 10;

export function judgeRecord(cells: Cells, below: readonly Cells[], missing?: Cells): Verdict {
  const evidence = gatherEvidence(below, cells.length, missing);
  const roles = cells.map((cell, j) => roleOf(cell, evidence[j], missing));
  const [name, value] = [roles.indexOf('name'), roles.indexOf('value')];
  if (
    value >= 0 &&
    (areYears(cells, roles, below, evidence) || areCounted(cells, roles, below, evidence))
  )
    return 'names';
  if (name >= 0 && value >= 0) {
    const problem = `it may be a header, with ${show(cells[name])}, or a row, with ${show(cells[value])}`;
    return { doubt: `${problem}. Correct it, or pass { header: true }.` };
  }
  if (name >= 0) return 'names';
  if (value >= 0 || !roles.includes('word') || recurs(cells, below)) return 'values';
  if (roles.some((role, j) => role === 'hole' && cells[j] !== '')) return 'values';
  // A column of row numbers often has no name.
  if (!roles.includes('hole', 1)) return 'words';
  return {
    doubt:
      'it may be a header that leaves a column unnamed, or a row with a gap. Pass { header: true } or { header: false }.',
  };
}

function roleOf(cell: string, below: Evidence, missing?: Cells): Role {
  // Sodium and Natalie, in that case, are no gaps.
  const family = /^Na[nt]?$/.test(cell) ? 'text' : familyOf(kindOf(cell, missing));
  const type = likelyType(below);
  if (!family) return type && type !== 'text' ? 'hole' : 'gap';
  if (type === 'text') return 'word';
  if (!type) return family === 'number' || family === 'date' ? 'value' : 'word';
  // A column of true and false may be called y.
  const isLoneLetter =
    type === 'boolean' && cell.length === 1 && countOf(below, 'trueLetter') === 0;
  return family === type && !isLoneLetter ? 'value' : 'name';
}

/** Whether a cell comes again in its column. A copy of the whole record does not count. */
function recurs(cells: Cells, below: readonly Cells[]): boolean {
  const others = below.filter((own) => cells.some((cell, j) => cell !== own[j]));
  return cells.some((cell, j) => {
    const least = cell.length > 1 && below.length <= FEW_ROWS ? 1 : 2;
    return cell !== '' && others.filter((own) => own[j] === cell).length >= least;
  });
}

const placesOfValues = (roles: readonly Role[]): number[] =>
  roles.flatMap((role, j) => (role === 'value' ? j : []));

/** Whether the numbers of a record are rising years, above values that are none. */
function areYears(
  cells: Cells,
  roles: readonly Role[],
  below: readonly Cells[],
  evidence: readonly Evidence[],
): boolean {
  const places = placesOfValues(roles);
  const isYear = (cell: string): boolean => /^(?:19|20)\d\d$/.test(cell);
  const isHeading = (j: number, i: number): boolean =>
    isYear(cells[j]) &&
    (i === 0 || cells[j] > cells[places[i - 1]]) &&
    !below.some((own) => isYear(own[j]));
  return (
    below.length > 0 &&
    places.every(isHeading) &&
    (places.length > 1 || hasFractions(evidence[places[0]]))
  );
}

/** Whether they are the 0, 1, 2 that pandas writes. A few such, above whole numbers, are more likely a row. */
function areCounted(
  cells: Cells,
  roles: readonly Role[],
  below: readonly Cells[],
  evidence: readonly Evidence[],
): boolean {
  const places = placesOfValues(roles);
  if (below.length === 0 || places.some((j, i) => cells[j] !== String(i))) return false;
  const hasIndex = cells[0] === '' && below.every((own) => own[0] !== '');
  if (hasIndex || (places.length > 2 && places.every((j) => hasFractions(evidence[j]))))
    return true;
  const next = places.map((j) => Number(below[0][j]));
  return places.length > 4 && next.some((value, i) => value !== next[0] + i);
}
