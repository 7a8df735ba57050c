// Arrow's file and stream formats, through Flechette, which is loaded on first use.
import { readFile } from 'node:fs/promises';
import type { Columns } from '../data/columns.js';
import { readTable } from '../data/read-table.js';
import type { ArrowTable } from '../data/read-table.js';
import { wait } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Sink } from '../reading/pieces.js';
import type { TableRequest } from '../reading/csv-reader.js';
import { explainDamage } from './file-errors.js';
import { isData } from './parquet.js';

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
      const names = table.schema.fields.map(({ name }) => name).filter(isData);
      if (names.length === 0) throw new Error('it has no columns');
      part = yield* readTable(
        table,
        `${who}: ${path}`,
        (wanted ??= choose?.(names, path) ?? names),
        'rows',
      );
    } catch (error) {
      throw explainDamage(error, path, 'Arrow');
    }
    yield* sink.add(part, (index + 1) / paths.length) ?? [];
  }
}

async function decode(path: string): Promise<ArrowTable> {
  const [arrow, lz4, zstd] = await Promise.all([
    import('@uwdata/flechette'),
    import('lz4js'),
    import('fzstd'),
  ]);
  const decoders = [
    [
      arrow.CompressionType.LZ4_FRAME,
      (bytes: Uint8Array, size?: number) => lz4.default.decompress(bytes, size),
    ],
    [arrow.CompressionType.ZSTD, (bytes: Uint8Array) => zstd.decompress(bytes).slice()],
  ] as const;
  // Flechette's codecs are shared by all who use it, so one that is there stays.
  for (const [type, unpack] of decoders) {
    if (!arrow.getCompressionCodec(type))
      arrow.setCompressionCodec(type, { decode: unpack, encode: (bytes) => bytes });
  }
  return arrow.tableFromIPC(await readFile(path), { useBigInt: true, useDecimalInt: true });
}
