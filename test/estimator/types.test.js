import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import ts from 'typescript';

describe('the types', () => {
  for (const name of ['chains', 'selection', 'labels']) {
    it(`let the right ${name} compile, and explain what is wrong`, () => checkFile(name));
  }
});

function checkFile(name) {
  const path = fileURLToPath(new URL(`types/${name}.ts`, import.meta.url));
  const program = ts.createProgram([path], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    noErrorTruncation: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  });
  const errors = new Map();
  for (const { file, start, messageText } of ts.getPreEmitDiagnostics(program)) {
    const { line } = file.getLineAndCharacterOfPosition(start);
    errors.set(
      line,
      `${errors.get(line) ?? ''}${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  }

  readFileSync(path, 'utf8')
    .split('\n')
    .forEach((text, line) => {
      const expected = /; \/\/ error: (.*)/.exec(text)?.[1];
      if (expected) expect(errors.get(line) ?? 'no error', text).to.include(expected);
      else expect(errors.get(line), text).to.equal(undefined);
    });
}
