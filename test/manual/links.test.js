import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/processes.js';
import { PAGES } from './pages.js';

/** The anchors that GitHub gives the headings of a page. */
const anchorsOf = ({ prose }) =>
  Array.from(prose.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

/** The links of a page to this repository, each with its path from the root. */
const linksOf = ({ path, prose }) =>
  Array.from(prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)]*)\)/g), ([, link]) => link)
    .filter((link) => !/^https?:/.test(link))
    .map((link) => {
      const [file, anchor] = link.split('#');
      return { link, anchor, target: file ? posix.join(posix.dirname(path), file) : path };
    });

function resolves({ target, anchor }) {
  if (anchor === undefined) return existsSync(join(ROOT, target));
  const page = PAGES.find(({ path }) => path === target);
  return page !== undefined && anchorsOf(page).includes(anchor);
}

describe('the links', () => {
  for (const page of PAGES) {
    it(`of ${page.path} lead to files and headings that exist`, () => {
      const broken = linksOf(page).filter((link) => !resolves(link));
      expect(broken.map(({ link }) => link).join(' ')).to.equal('');
    });
  }

  it('of the README lead to every page', () => {
    const [readme, ...others] = PAGES;
    const targets = linksOf(readme).map(({ target }) => target);
    const guides = others
      .map(({ path }) => path)
      .filter((path) => !path.startsWith('docs/reference/'));
    const missing = guides.filter((path) => !targets.includes(path));
    expect(missing.join(' ')).to.equal('');
  });
});
