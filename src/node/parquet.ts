// Parquet, through hyparquet, which is loaded on first use.
import { open } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { AsyncBuffer, ColumnData, ParquetReadOptions } from 'hyparquet';
import { sumOf } from '../base/arrays.js';
import { findNames, joinColumn, showPlace } from '../data/columns.js';
import type { Column, Columns } from '../data/columns.js';
import { readColumn } from '../data/read-table.js';
import { wait } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Sink } from '../reading/pieces.js';
import type { TableRequest } from '../reading/csv-reader.js';
import { explainDamage } from './file-errors.js';

/** A row group with more cells than this is read a stretch at a time. */
const PART_CELLS = 2 ** 22;

/** What pandas calls an index that has no name is no data. */
export const isDataColumn = (name: string): boolean => !/^__index_level_\d+__$/.test(name);

interface ParquetFile {
  readonly names: readonly string[];
  /** How many rows each row group has. */
  readonly groups: readonly number[];
  read(name: string, from: number, to: number): Promise<ColumnData[]>;
}

/** Reads some files as one table. It gives the sink at least one part. */
export function* scanParquet(
  paths: readonly string[],
  { who, choose }: TableRequest,
  sink: Sink<Columns>,
): Solver<void> {
  let wanted: readonly string[] | undefined;
  for (const [index, path] of paths.entries()) {
    const handle = yield* reading(path, wait(open(path)));
    try {
      const file = yield* reading(path, wait(openFile(handle)));
      const names = (wanted ??= choose?.(file.names, path) ?? file.names);
      const own = findNames(file.names, names, who, path).map((j) => file.names[j]);
      const stretches = cutGroups(file.groups, own.length);
      for (const [i, [from, to]] of stretches.entries()) {
        const columns: Column[] = [];
        for (const name of own) {
          const column = readStretch(file, name, [from, to], `${who}: ${path}`);
          columns.push(yield* reading(path, column));
        }
        const fraction = (index + (i + 1) / stretches.length) / paths.length;
        yield* sink.add({ rows: to - from, names, columns }, fraction) ?? [];
      }
    } finally {
      void handle.close();
    }
  }
}

function* reading<Result>(path: string, work: Solver<Result>): Solver<Result> {
  try {
    return yield* work;
  } catch (error) {
    throw explainDamage(error, path, 'Parquet');
  }
}

function cutGroups(groups: readonly number[], columns: number): [number, number][] {
  const stretches: [number, number][] = [];
  const most = Math.ceil(PART_CELLS / Math.max(1, columns));
  let start = 0;
  for (const rows of groups) {
    for (const end = start + rows; start < end;)
      stretches.push([start, (start = Math.min(end, start + most))]);
  }
  return stretches.length > 0 ? stretches : [[0, 0]];
}

function* readStretch(
  file: ParquetFile,
  name: string,
  [from, to]: readonly [number, number],
  who: string,
): Solver<Column> {
  const parts = [yield* readColumn([], who, String)];
  for (const { columnData, rowStart } of from < to ? yield* wait(file.read(name, from, to)) : []) {
    const cells = columnData.slice(Math.max(0, from - rowStart), Math.max(0, to - rowStart));
    parts.push(
      yield* readColumn(cells, who, (row) =>
        showPlace('rows', Math.max(from, rowStart) + row, name),
      ),
    );
  }
  const column = joinColumn(parts);
  if (column.values.length === to - from) return column;
  throw new Error('a column has too few values');
}

async function openFile(handle: FileHandle): Promise<ParquetFile> {
  const [{ parquetMetadataAsync, parquetRead, parquetSchema }, zstd] = await Promise.all([
    import('hyparquet'),
    import('fzstd'),
  ]);
  const file = await bufferOf(handle);
  const metadata = await parquetMetadataAsync(file);
  const groups = metadata.row_groups.map((group) => Number(group.num_rows));
  if (sumOf(groups) !== Number(metadata.num_rows)) throw new Error('its counts of rows disagree');
  const compressors: ParquetReadOptions['compressors'] = {
    GZIP: (bytes, length) => gunzipSync(bytes, { maxOutputLength: Math.max(1, length) }),
    BROTLI: (bytes, length) =>
      brotliDecompressSync(bytes, { maxOutputLength: Math.max(1, length) }),
    ZSTD: (bytes, length) => zstd.decompress(bytes, new Uint8Array(length)),
  };
  return {
    names: parquetSchema(metadata)
      .children.map(({ element }) => element.name)
      .filter(isDataColumn),
    groups,
    async read(name, rowStart, rowEnd) {
      const chunks: ColumnData[] = [];
      const onChunk = (chunk: ColumnData): void => void chunks.push(chunk);
      await parquetRead({
        file,
        metadata,
        compressors,
        columns: [name],
        rowStart,
        rowEnd,
        onChunk,
      });
      return chunks.sort((a, b) => a.rowStart - b.rowStart);
    },
  };
}

async function bufferOf(handle: FileHandle): Promise<AsyncBuffer> {
  const byteLength = (await handle.stat()).size;
  return {
    byteLength,
    async slice(start, end = byteLength) {
      const bytes = new Uint8Array(Math.min(end, byteLength) - start);
      await handle.read(bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
  };
}
