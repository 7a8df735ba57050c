// The pages of the manual, and their blocks of code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';

const FOLDERS = ['docs', 'examples', 'samples'];
const FENCE = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^\1\2$/gm;

function readPage(path) {
  const text = readFileSync(join(ROOT, path), 'utf8');
  const blocks = Array.from(text.matchAll(FENCE), ({ 0: whole, 3: language, 4: code, index }) => ({
    place: `${path}:${text.slice(0, index).split('\n').length}`,
    language,
    code,
    start: index,
    end: index + whole.length,
  }));
  // A block of `text` right below another block is all that the other prints.
  blocks.forEach((block, i) => {
    const next = blocks[i + 1];
    const isOutput = next?.language === 'text' && text.slice(block.end, next.start).trim() === '';
    if (isOutput) block.output = next.code;
  });
  return { path, blocks, prose: text.replace(FENCE, '') };
}

const pathsIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

/** The README and every page of the manual's folders: `{ path, blocks, prose }`. */
export const PAGES = ['README.md', ...FOLDERS.flatMap(pathsIn)].map(readPage);
