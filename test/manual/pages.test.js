// Every block of code in the manual. Each is a whole program, and those of a page share a folder.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PAGES } from './pages.js';
import { compile, runCode, stopHost } from './programs.js';
import { createProject } from './project.js';
import { runShell } from './shell.js';

/** These need a cluster and a browser, so their own suites run them. */
const RUN_ELSEWHERE = ['docs/spark.md', 'docs/browser.md'];

const RUN_HERE = PAGES.filter(({ path }) => !RUN_ELSEWHERE.includes(path));
const toRun = (page) => page.blocks.filter(({ language }) => language !== 'text');

describe('the block', () => {
  let checkTypes;

  before(() => {
    const files = [];
    for (const page of RUN_HERE) {
      const folder = createProject();
      toRun(page).forEach((block, i) => {
        Object.assign(block, { folder, name: join(folder, `block-${i + 1}`) });
        if (block.language !== 'ts') return;
        files.push(`${block.name}.ts`);
        writeFileSync(files.at(-1), block.code);
      });
    }
    checkTypes = compile(files);
  });
  after(stopHost);

  for (const block of RUN_HERE.flatMap(toRun)) {
    it(`at ${block.place} runs and prints what it says`, async () => {
      const { language, code, folder, name, output } = block;
      expect(language, 'its language; output or a diagram is `text`').to.be.oneOf([
        'ts',
        'js',
        'sh',
      ]);
      if (language === 'ts') checkTypes(`${name}.ts`);
      const printed =
        language === 'sh' ? runShell(code, folder) : await runCode(code, language, name);
      if (output !== undefined) expect(printed.trimEnd()).to.equal(output.trimEnd());
    });
  }
});
