// Compiles and runs the programs of the manual, and holds them to what their comments promise.
import { fork } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { assert, expect } from 'chai';
import ts from 'typescript';
import { ROOT } from '../support/processes.js';

const STRICT = {
  strict: true,
  exactOptionalPropertyTypes: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [join(ROOT, 'node_modules/@types')],
  skipLibCheck: true,
  noEmit: true,
};

/** A `console.log` on one line, and the comment which says what it prints. */
const PROMISE = /\bconsole\.log\(.*\); \/\/ (.*)$/;

/**
 * Gives the TypeScript files to one compiler. Returns a function that fails if one of them has
 * errors, and checks no other, so that a run of a few tests is quick.
 */
export function compile(files) {
  const program = ts.createProgram(files, STRICT);
  return (file) => {
    const source = program.getSourceFile(file);
    const errors = ts.formatDiagnostics(
      [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)],
      {
        getCanonicalFileName: (name) => name,
        getCurrentDirectory: () => dirname(file),
        getNewLine: () => '\n',
      },
    );
    if (errors) assert.fail(`${errors}\n${source.text}`);
  };
}

let host;

/** Call it after the last program. */
export function stopHost() {
  host?.kill();
  host = undefined;
}

function askHost(message) {
  host ??= fork(new URL('host.js', import.meta.url));
  const asked = host.removeAllListeners('message').removeAllListeners('exit');
  return new Promise((resolve) => {
    const timer = setTimeout(stopHost, 120_000);
    const answer = (result) => {
      clearTimeout(timer);
      resolve(result);
    };
    asked.once('message', answer).once('exit', (status, signal) => {
      if (host === asked) host = undefined;
      answer({ failure: `The program hung, or ended its process: ${status ?? signal}` });
    });
    asked.send(message);
  });
}

/** Runs a module in a folder. It must neither throw nor warn. Returns its calls of `console.log`. */
export async function runFile(file, folder) {
  const { failure, printed, warnings } = await askHost({ file, folder });
  if (failure) assert.fail(failure);
  if (warnings.length > 0) assert.fail(`The program warned:\n${warnings.join('\n')}`);
  return printed;
}

/** All that some calls of `console.log` have printed. */
export const outputOf = (printed) => printed.map(({ text }) => text).join('\n');

function withoutTypes(code) {
  const compilerOptions = { target: STRICT.target, module: ts.ModuleKind.ES2022 };
  return ts.transpileModule(code, { compilerOptions }).outputText;
}

/**
 * Runs code in `ts` or `js` as a module of its own, and checks each promised line. `name` is the
 * path of its file, without the extension. Returns all that it printed.
 */
export async function runCode(code, language, name) {
  const lines = code.split('\n');
  const traced = lines
    .map((text, i) => text.replace(PROMISE, (call) => call.replace('log', `log.at(${i})`)))
    .join('\n');
  writeFileSync(`${name}.js`, language === 'ts' ? withoutTypes(traced) : traced);
  const printed = await runFile(`${name}.js`, dirname(name));
  lines.forEach((text, i) => {
    const [, promised] = PROMISE.exec(text) ?? [];
    if (promised === undefined) return;
    expect(outputOf(printed.filter(({ line }) => line === i)), text.trim()).to.equal(promised);
  });
  return outputOf(printed);
}
