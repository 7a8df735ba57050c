// What the README, the command and the files of programs/ must print, however they are run.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { expectClose } from '../support/assertions.js';
import { ROOT } from '../support/processes.js';
import { TABLES } from './install.js';

/** The README's first example, and what its comments say that it prints. */
function readFirstExample() {
  const [, code] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'));
  const lines = Array.from(code.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, text]) => text);
  expect(lines, 'what the example says that it prints').to.not.be.empty;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const { outputText: javascript } = ts.transpileModule(code, { compilerOptions });
  return { javascript, printed: `${lines.join('\n')}\n` };
}

/** `runtime` is the words that run a file. */
export function expectFirstExample(project, runtime = [process.execPath]) {
  const { javascript, printed } = readFirstExample();
  expect(project.run(...runtime, project.write('readme.js', javascript))).to.equal(printed);
}

/** `command` is the words that stand for `fitkit`. The first centroid is that of Flink's example. */
export function expectCommand(project, command, ...flags) {
  const { status, stdout, stderr } = project.spawn(...command, 'kmeans', '--summary', ...flags);
  expect(status, stderr).to.equal(0);
  expectClose(stdout.split('\n')[0].split(' ').map(Number), [1, -4.904, -45.118, 10]);
}

const equalTo = (expected) => (report) => expect(report).to.deep.equal(expected);

const CHECKS = {
  cancel: equalTo({ reason: 'enough', fitted: false }),
  columns: equalTo(
    Object.fromEntries(Object.keys(TABLES).map((name) => [name, [0.5, 1.25, null]])),
  ),
  files: equalTo({
    rows: 300_000,
    quoted: [{ name: 'a "b"\nc', n: 1 }],
    prediction: (2 * 10 - 3 * 1 + 5).toFixed(6),
    isSourceSame: true,
    isLoadedSame: true,
    lines: 300_001,
    absent: 'bad-file',
  }),
  formula: equalTo({ row: [80, 2, 80 / 2 ** 2], distance: 1 ** 3 + 2 ** 3 }),
  'large-fit': equalTo([1e6, 1e6, 1e6]),
  pipeline: equalTo({ sizes: [2, 3], isOld: true }),
  plot: (svg) => expect(svg).to.match(/^<svg .*>cat<.*>dog<.*<\/svg>\n$/s),
  spark({ code, message }) {
    expect(code).to.equal('engine');
    expect(message).to.include('no spark-submit');
  },
};

/** Checks what a file of programs/ has printed. */
export function expectReport(name, printed) {
  CHECKS[name](JSON.parse(printed));
}
