// Arrow's file and stream formats, through Flechette, which is loaded on first use.
import { readFile } from 'node:fs/promises';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { matchNames } from '../data/columns.js';
import type { Columns } from '../data/columns.js';
import { readTable } from '../data/read-table.js';
import type { ArrowTable } from '../data/read-table.js';
import { wait } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Sink } from '../reading/pieces.js';
import type { TableRequest } from '../reading/csv-reader.js';
import { checkArrowMetadata, checkLz4Frame } from './arrow-metadata.js';
import { explainDamage } from './file-errors.js';
import { isDataColumn } from './parquet.js';

/** Reads some files, each as a whole, as one table. */
export function* scanArrow(
  paths: readonly string[],
  { who, choose }: TableRequest,
  sink: Sink<Columns>,
): Solver<void> {
  let wanted: readonly string[] | undefined;
  for (const [index, path] of paths.entries()) {
    let part: Columns;
    try {
      const table = yield* wait(decode(path));
      const names = table.schema.fields.map(({ name }) => name).filter(isDataColumn);
      if (names.length === 0) throw new Error('it has no columns');
      wanted ??= choose?.(names, path) ?? names;
      checkIsFlat(table, wanted, `${who}: ${path}`);
      part = yield* readTable(table, `${who}: ${path}`, wanted, 'rows');
    } catch (error) {
      throw explainDamage(error, path, 'Arrow');
    }
    yield* sink.add(part, (index + 1) / paths.length) ?? [];
  }
}

/** Arrow's numbers for lists of every kind, structures and maps. */
const NESTED_TYPES = [12, 13, 16, 17, 21, 25, 26];

/** A nested column is refused before its cells are made, since a damaged list may claim any length. */
function checkIsFlat(
  { schema: { fields } }: ArrowTable,
  wanted: readonly string[],
  who: string,
): void {
  const names = fields.map(({ name }) => name);
  const nested = matchNames(names, wanted).find(
    (j) => j >= 0 && NESTED_TYPES.includes((fields[j].type as { typeId: number }).typeId),
  );
  if (nested === undefined) return;
  const cure = 'Spread it over several columns, or leave the column out.';
  throw invalidInput(who, `the column ${show(names[nested])} is nested. ${cure}`);
}

async function decode(path: string): Promise<ArrowTable> {
  const [arrow, lz4, zstd] = await Promise.all([
    import('@uwdata/flechette'),
    import('lz4js'),
    import('fzstd'),
  ]);
  function unpackLz4(frame: Uint8Array, size = 0): Uint8Array {
    checkLz4Frame(frame, size);
    return lz4.default.decompress(frame, size);
  }
  const decoders = [
    [arrow.CompressionType.LZ4_FRAME, unpackLz4],
    [arrow.CompressionType.ZSTD, (bytes: Uint8Array) => zstd.decompress(bytes).slice()],
  ] as const;
  // Flechette's codecs are shared by all who use it, so one that is there stays.
  for (const [type, unpack] of decoders) {
    if (!arrow.getCompressionCodec(type))
      arrow.setCompressionCodec(type, { decode: unpack, encode: (plain) => plain });
  }
  const bytes = await readFile(path);
  checkArrowMetadata(bytes);
  const table = arrow.tableFromIPC(bytes, { useBigInt: true, useDecimalInt: true });
  if (table.children.every(({ length }) => length === table.numRows)) return table;
  throw new Error('its columns differ in length');
}
