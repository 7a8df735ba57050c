// A program that exports every value, member and result of the package, with no type written down.
// With `declaration` on, the compiler refuses each whose type it cannot import.
import ts from 'typescript';
import { ENTRIES } from '../../scripts/api/entries.js';

const HIDDEN = ts.ModifierFlags.NonPublicAccessibilityModifier;

const HELPERS = `
declare function instanceOf<T>(type: abstract new (...rest: never[]) => T): T;
declare const anything: never;`;

export function writeInferred() {
  const files = ENTRIES.map(({ types }) => types);
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.NodeNext,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const expressions = files.flatMap((file, i) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((symbol) => expressionsOf(`entry${i}.${symbol.name}`, symbol, checker)),
  );
  return [
    ...ENTRIES.map(({ name }, i) => `import * as entry${i} from '${name}';`),
    HELPERS,
    ...expressions.map((expression, i) => `export const value${i} = ${expression};`),
  ].join('\n');
}

function expressionsOf(path, exported, checker) {
  if (exported.declarations.some(ts.isTypeOnlyExportDeclaration)) return [];
  const symbol =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (!(symbol.flags & ts.SymbolFlags.Class)) return resultsOf(path, symbol, checker);
  return checker
    .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
    .filter(
      ({ name, valueDeclaration }) =>
        /^[a-z]/.test(name) && !(ts.getCombinedModifierFlags(valueDeclaration) & HIDDEN),
    )
    .flatMap((member) => resultsOf(`instanceOf(${path}).${member.name}`, member, checker));
}

/** A value itself, or a call of each overload of a function. */
function resultsOf(path, symbol, checker) {
  if (!(symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Method))) return [path];
  return checker
    .getTypeOfSymbol(symbol)
    .getCallSignatures()
    .map(({ parameters }) => `${path}(${parameters.map(() => 'anything').join(', ')})`);
}
