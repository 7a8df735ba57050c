// The imports that an example of the reference leaves out.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/processes.js';

/** Each name that the package exports, types included, with the first entry that has it. */
export function findExports() {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => ({ entry: `fitkit${path.slice(1)}`, file: join(ROOT, types) }));
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const found = new Map();
  for (const { entry, file } of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const { name } of checker.getExportsOfModule(module)) {
      if (!found.has(name)) found.set(name, entry);
    }
  }
  return found;
}

const DECLARES = [
  ts.isVariableDeclaration,
  ts.isBindingElement,
  ts.isFunctionDeclaration,
  ts.isClassDeclaration,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isImportSpecifier,
];

/** The names in some code, but for those that its top level declares. */
function freeNames(code) {
  const used = new Set();
  const declared = new Set();
  function visit(node, isTop) {
    if (ts.isIdentifier(node)) used.add(node.text);
    if (isTop && DECLARES.some((test) => test(node))) declared.add(node.name?.text);
    const opensScope = ts.isBlock(node) || ts.isFunctionLike(node);
    ts.forEachChild(node, (child) => visit(child, isTop && !opensScope));
  }
  visit(ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest), true);
  return [...used].filter((name) => !declared.has(name));
}

/** The code, after a line that imports what it uses of `exports`. */
export function withImports(code, exports) {
  const imports = freeNames(code)
    .filter((name) => exports.has(name))
    .map((name) => `import { ${name} } from '${exports.get(name)}';`);
  return `${imports.join(' ')}\n${code}`;
}
