// The flags that say how a file of data is written.
import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { checkOptions } from '../base/options.js';
import { COLUMN_TYPES } from '../data/columns.js';
import type { ColumnType } from '../data/columns.js';
import type { DatasetOptions } from '../data/table.js';
import { CSV_FORMAT } from '../formats/csv-options.js';
import type { CsvFormat } from '../formats/csv-options.js';
import { DATE_ORDERS } from '../formats/date-cell.js';
import { ENDINGS } from '../node/sources.js';
import { readCount, readInteger } from './flags.js';

export type FormatName = keyof typeof ENDINGS;

export interface LayoutFlags extends Omit<CsvFormat, 'types'> {
  readonly type?: Readonly<Record<string, ColumnType>>;
}

export interface DataFlags extends LayoutFlags, Partial<DatasetOptions> {
  readonly format?: FormatName;
  readonly columns?: number;
  readonly zeroBased?: boolean;
}

const SEPARATOR_NAMES = new Map(Object.entries({ tab: '\t', '\\t': '\t', space: ' ' }));

/** The flags for any delimited text. */
export function addLayoutFlags(command: Command): Command {
  return command
    .optionsGroup('How the file is written (default: detected):')
    .option(
      '--separator <mark>',
      'what stands between cells, or "tab" or "space"',
      (text) => SEPARATOR_NAMES.get(text) ?? text,
    )
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'it does not, and they are x0, x1 and so on')
    .option('--units', 'leave out a row of units below the header')
    .option('--no-units', 'read that row, though it looks like one')
    .option('--skip <lines>', 'pass over lines at the top', readInteger)
    .option('--footer <rows>', 'leave out rows at the end', readInteger)
    .option('--encoding <name>', 'a code page, such as windows-1251');
}

/** Those, and the flags for tables and LibSVM. */
export function addDataFlags(command: Command): Command {
  return addLayoutFlags(command)
    .addOption(new Option('--quote').hideHelp())
    .option('--no-quote', 'double quotes are ordinary text')
    .addOption(
      new Option('--date-order <order>', 'what 01/02/2024 starts with').choices(DATE_ORDERS),
    )
    .option(
      '--missing <cell>',
      'a cell that is a gap; repeat it for more',
      (cell, cells?: string[]) => [...(cells ?? []), cell],
    )
    .option('--type <column=type>', `${COLUMN_TYPES.join(', ')}; repeat it for more`, readType)
    .addOption(new Option('--format <name>', 'the format').choices(Object.keys(ENDINGS)))
    .option('--columns <count>', 'the width of LibSVM rows', readCount)
    .option('--zero-based', 'LibSVM indices start at 0');
}

function readType(text: string, earlier?: LayoutFlags['type']): LayoutFlags['type'] {
  const name = text.slice(0, Math.max(0, text.lastIndexOf('=')));
  const type = text.slice(text.lastIndexOf('=') + 1);
  if (name !== '' && COLUMN_TYPES.includes(type as ColumnType))
    return { ...earlier, [name]: type as ColumnType };
  throw new InvalidArgumentError(
    `It must be like zip=text, with one of ${COLUMN_TYPES.join(', ')}.`,
  );
}

export function csvFormatOf(flags: LayoutFlags): CsvFormat {
  const given = Object.entries({ ...flags, types: flags.type }).filter(
    ([name]) => name in CSV_FORMAT,
  );
  return checkOptions(CSV_FORMAT, Object.fromEntries(given), 'fitkit');
}

/** Text as one word of a shell. */
const quoted = (text: string): string =>
  /^\w[\w.,=-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** A message of the library, with the options that it suggests spelt as flags. */
export function speakOfFlags(message: string): string {
  const text = '"((?:[^"\\\\]|\\\\.)*)"';
  return message
    .replace('Put a TableVectorizer first, or leave the column out.', 'Leave the column out.')
    .replace('Fill gaps with Imputer.', 'Fill the gap, or leave the column out.')
    .replace(
      new RegExp(`\\{ types: \\{ ${text}: 'text' \\} \\}`, 'g'),
      (_, name: string) => `--type ${quoted(`${name}=text`)}`,
    )
    .replace(
      new RegExp(`\\{ missing: \\[${text}\\] \\}`, 'g'),
      (_, cell: string) => `--missing ${quoted(cell)}`,
    )
    .replace(
      /\{ (\w+): (?:(true|false)|'([^']*)'|(\d+)) \}/g,
      (whole, name: string, truth?: string, word?: string, count?: string) => {
        if (!(name in CSV_FORMAT) && name !== 'zeroBased') return whole;
        const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
        return truth
          ? `--${truth === 'true' ? '' : 'no-'}${flag}`
          : `--${flag} ${quoted(word ?? count ?? '')}`;
      },
    );
}
