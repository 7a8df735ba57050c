// Passes over a column of documents.
import { appendInto } from '../base/arrays.js';
import { toText } from '../data/columns.js';
import type { SparseRows } from '../data/rows.js';
import type { Task } from '../engine/pass.js';
import { MOST_COUNTED } from '../statistics/counts.js';
import type { TableBlock } from '../storage/table-blocks.js';
import { murmurHash } from './murmur.js';
import { analyzerOf } from './terms.js';
import type { TermOptions } from './terms.js';

/** The weight of the documents that have a term, and of all its occurrences. */
export interface Frequency {
  documents: number;
  occurrences: number;
}

export interface Frequencies {
  readonly terms: Map<string, Frequency>;
  /** The weight of all documents. */
  readonly weight: number;
}

/** A gap is an empty document. */
function documentsOf({ columns: [column] }: TableBlock): string[] {
  const { values, words } = column.type === 'text' ? column : toText(column);
  return Array.from(values, (value) => (Number.isNaN(value) ? '' : words[value]));
}

export const frequenciesTask: Task<TableBlock, TermOptions, Frequencies> = {
  name: 'text.frequencies',
  run(block, options) {
    const analyze = analyzerOf(options);
    const terms = new Map<string, Frequency & { lastRow: number }>();
    let total = 0;
    documentsOf(block).forEach((document, row) => {
      const weight = block.weights?.[row] ?? 1;
      total += weight;
      for (const term of weight > 0 && terms.size <= MOST_COUNTED ? analyze(document) : []) {
        let found = terms.get(term);
        if (!found) terms.set(term, (found = { documents: 0, occurrences: 0, lastRow: -1 }));
        if (found.lastRow !== row) found.documents += weight;
        found.occurrences += weight;
        found.lastRow = row;
      }
    });
    return { terms, weight: total };
  },
  combine({ terms, weight }, later) {
    for (const [term, next] of terms.size <= MOST_COUNTED ? later.terms : []) {
      const found = terms.get(term);
      if (found) {
        found.documents += next.documents;
        found.occurrences += next.occurrences;
      } else terms.set(term, next);
    }
    return { terms, weight: weight + later.weight };
  },
};

/** A term's column is its place in the vocabulary, or without one comes from its hash. */
export interface CountMessage {
  readonly options: TermOptions;
  readonly columns: number;
  readonly vocabulary?: readonly string[];
  readonly alternateSign?: boolean;
}

const placesByTerm = new WeakMap<readonly string[], ReadonlyMap<string, number>>();

/** A function from a term to twice its column, plus 1 if it counts -1; or else to -1. */
function coderOf({ vocabulary, columns, alternateSign }: CountMessage): (term: string) => number {
  if (!vocabulary) {
    return (term) => {
      const hash = murmurHash(term);
      return 2 * (Math.abs(hash) % columns) + Number(alternateSign === true && hash < 0);
    };
  }
  const places =
    placesByTerm.get(vocabulary) ?? new Map(vocabulary.map((term, j) => [term, 2 * j]));
  placesByTerm.set(vocabulary, places);
  return (term) => places.get(term) ?? -1;
}

export const countTask: Task<TableBlock, CountMessage, SparseRows[]> = {
  name: 'text.count',
  run(block, message) {
    const [analyze, codeOf] = [analyzerOf(message.options), coderOf(message)];
    const values: number[] = [];
    const indices: number[] = [];
    const offsets = new Int32Array(block.rows + 1);
    documentsOf(block).forEach((document, row) => {
      const codes = new Float64Array(analyze(document).map(codeOf)).sort();
      for (let at = 0; at < codes.length;) {
        const column = Math.floor(codes[at] / 2);
        let count = 0;
        for (; Math.floor(codes[at] / 2) === column; at++)
          count += codes[at] === 2 * column ? 1 : -1;
        if (column < 0 || count === 0) continue;
        indices.push(column);
        values.push(count);
      }
      offsets[row + 1] = values.length;
    });
    const [rows, { columns }] = [block.rows, message];
    return [
      {
        rows,
        columns,
        values: new Float64Array(values),
        indices: new Int32Array(indices),
        offsets,
      },
    ];
  },
  combine: appendInto,
};
