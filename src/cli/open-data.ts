// From a path and the flags to a source, in the format that its name or its first bytes show.
import { FitkitError } from '../base/errors.js';
import { solveAsync } from '../engine/solve.js';
import { startsWith } from '../formats/encoding.js';
import { isAddress } from '../node/file-errors.js';
import { findFiles } from '../node/find-files.js';
import {
  ANY_ENDING,
  ENDINGS,
  openCsv,
  openLibSVM,
  openParquet,
  reopen,
  textFileAt,
} from '../node/sources.js';
import type { TextFile } from '../reading/pieces.js';
import type { Source } from '../storage/feed.js';
import type { Far } from './cluster.js';
import { csvFormatOf } from './data-flags.js';
import type { DataFlags, FormatName } from './data-flags.js';
import { warn } from './terminal.js';

/** A label, and then an index with its value. */
const LIBSVM_LINE =
  /^[ \t]*[+-]?[\d.]+(?:e[+-]?\d+)?(?:[ \t]+qid:\d+)?[ \t]+\d+:[+-]?[\d.]+(?:e[+-]?\d+)?(?:\s|$)/im;

/** The format that the name of a file says, if any. */
export function formatByName(path: string): FormatName | undefined {
  return (Object.keys(ENDINGS) as FormatName[]).find((name) =>
    ENDINGS[name].test(path.replace(/\.gz$/i, '')),
  );
}

async function detectFormat(path: string, far?: Far): Promise<FormatName> {
  if (far?.engine && isAddress(path))
    return far.engine.withFirstFile(path, ANY_ENDING, far.signal, formatOf);
  return formatOf(textFileAt((await findFiles(path, ANY_ENDING))[0]));
}

async function formatOf(file: TextFile): Promise<FormatName> {
  const named = formatByName(file.name);
  if (named) return named;
  const stream = file.open();
  const head =
    (await solveAsync(stream.read()).finally(() => {
      stream.close();
    })) ?? new Uint8Array(0);
  if (startsWith(head, 'PAR1')) return 'parquet';
  if (startsWith(head, 'ARROW1') || startsWith(head, '\xff\xff\xff\xff')) return 'arrow';
  const text = new TextDecoder().decode(head.subarray(0, 2 ** 16)).replaceAll('\0', '');
  return LIBSVM_LINE.test(text) ? 'libsvm' : 'csv';
}

export async function openData(
  path: string,
  flags: DataFlags,
  far?: Far,
): Promise<{ source: Source; format: FormatName }> {
  const format = flags.format ?? (await detectFormat(path, far));
  const { label, features, columns, zeroBased } = flags;
  if (format === 'libsvm' && features) {
    throw new FitkitError('invalid-option', 'LibSVM columns have no names. Leave --features out.');
  }
  const open = {
    csv: () => openCsv(path, { ...csvFormatOf(flags), label, features }),
    libsvm: () => openLibSVM(path, { columns, zeroBased, onWarning: warn }),
    parquet: () => openParquet(path, { label, features }),
    arrow: () => reopen({ format, path, options: { label, features } }),
  };
  return { source: open[format](), format };
}
