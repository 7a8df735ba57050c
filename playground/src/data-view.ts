// The first card: the ways to open a file, and a preview of its table.
import { parseCsv } from 'fitkit';
import type { CellValue, Table } from 'fitkit';
import samples from '../samples.json';
import { create, find, showCount } from './dom.js';
import type { Choice } from './form.js';
import { messageOf } from './job.js';

export interface Data {
  readonly fileName: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly table: Table;
  readonly sample?: Sample;
}

interface Sample {
  readonly title: string;
  readonly hint: string;
  readonly file: string;
  readonly credit: string;
  readonly choice: Choice;
}

const [PREVIEW_ROWS, PREVIEW_COLUMNS] = [5, 50];
/** The form has a control for each column. */
const MOST_COLUMNS = 5000;

const input = find('input', 'file');
const error = find('p', 'data-error');
const sampleButtons = new Map<Sample, HTMLElement>();

/** Counts the files that were asked for, so that a slow one cannot replace a later one. */
let requests = 0;

/** Lets the user open files, and opens the first sample. A bad file leaves the last good one in place. */
export function offerData(onOpen: (data: Data) => void): void {
  const openFile = (file?: File): void => {
    if (file) void open(file.name, Promise.resolve(file), onOpen);
  };
  input.addEventListener('change', () => {
    openFile(input.files?.[0]);
    // Or else the same file, once mended, could not be chosen again.
    input.value = '';
  });
  acceptDrops(openFile);
  for (const sample of samples as Sample[]) {
    const onclick = (): void => void open(sample.file, fetchSample(sample), onOpen, sample);
    const words = [create('strong', {}, sample.title), create('small', {}, sample.hint)];
    sampleButtons.set(sample, create('button', { onclick }, ...words));
  }
  find('div', 'samples').append(...sampleButtons.values());
  [...sampleButtons.values()][0].click();
}

/** Anywhere on the page, since a browser would open a file that missed the mark. */
function acceptDrops(openFile: (file?: File) => void): void {
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') openFile(event.dataTransfer?.files[0]);
    });
  }
}

async function fetchSample({ file }: Sample): Promise<Blob> {
  const response = await fetch(`samples/${file}`).catch((cause: unknown) => {
    throw new Error('The server does not answer. Start it again: npm run playground', { cause });
  });
  if (!response.ok) throw new Error(await response.text());
  return response.blob();
}

async function open(
  fileName: string,
  content: Promise<Blob>,
  onOpen: (data: Data) => void,
  sample?: Sample,
): Promise<void> {
  const request = ++requests;
  try {
    const bytes = new Uint8Array(await (await content).arrayBuffer());
    if (request !== requests) return;
    const data = { fileName, bytes, table: readTable(bytes), sample };
    showData(data);
    onOpen(data);
  } catch (cause) {
    if (request === requests) error.textContent = `Cannot open ${fileName}. ${messageOf(cause)}`;
  }
}

function readTable(bytes: Uint8Array): Table {
  const table = parseCsv(bytes);
  if (table.rows === 0) throw new Error('It has no rows.');
  if (table.names.length <= MOST_COLUMNS) return table;
  const [found, most] = [table.names.length, MOST_COLUMNS].map((count) =>
    showCount(count, 'column'),
  );
  throw new Error(`It has ${found}, and this page takes ${most}. Use fitkit in a program.`);
}

function showData({ fileName, table, sample }: Data): void {
  error.textContent = '';
  for (const [own, button] of sampleButtons) button.ariaPressed = String(own === sample);
  const size = `${showCount(table.rows, 'row')} and ${showCount(table.names.length, 'column')}`;
  find('p', 'data-summary').replaceChildren(create('strong', {}, fileName), ` has ${size}`);
  const isCut = table.names.length > PREVIEW_COLUMNS;
  find('p', 'data-note').textContent = sample
    ? `Data: ${sample.credit}, by way of vega-datasets.`
    : isCut
      ? `The first ${PREVIEW_COLUMNS} columns are shown.`
      : '';
  showPreview(table.select(table.names.slice(0, PREVIEW_COLUMNS)));
}

function showPreview(table: Table): void {
  const { names, types } = table;
  const heads = names.map((name, j) =>
    create('th', { scope: 'col', className: types[j] }, name, create('small', {}, types[j])),
  );
  const records = table.filter((_, row) => row < PREVIEW_ROWS).toRecords();
  const rows = records.map((record) =>
    create(
      'tr',
      {},
      ...names.map((name, j) => create('td', { className: types[j] }, showCell(record[name]))),
    ),
  );
  find('table', 'preview').replaceChildren(
    create('thead', {}, create('tr', {}, ...heads)),
    create('tbody', {}, ...rows),
  );
}

function showCell(value: CellValue): Node | string {
  if (value === null) return create('span', { className: 'gap' }, 'empty');
  return value instanceof Date ? value.toISOString().replace('T00:00:00.000Z', '') : String(value);
}
