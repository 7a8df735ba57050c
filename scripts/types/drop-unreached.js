// Drops the declarations that no entry reaches. Some of them would need Node's types in a browser project.
import ts from 'typescript';

const isSpecifier = (node) =>
  ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isNamespaceImport(node);

/** What is kept or dropped as a whole: a specifier, or else a statement of a file. */
const unitOf = (node) =>
  ts.findAncestor(node, (own) => isSpecifier(own) || (own.parent && ts.isSourceFile(own.parent)));

/** The units that the exports of `roots` reach through `files`, whose members may have been hidden. */
function findReached(checker, roots, files) {
  const statements = new Map(
    files.flatMap((file) => file.statements.map((own) => [ts.getOriginalNode(own), own])),
  );
  const reached = new Set();

  function reach(symbol) {
    if (!symbol || reached.has(symbol)) return;
    reached.add(symbol);
    if (symbol.flags & ts.SymbolFlags.Alias) reach(checker.getImmediateAliasedSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Module) checker.getExportsOfModule(symbol).forEach(reach);
    for (const unit of (symbol.declarations ?? []).map(unitOf)) {
      if (reached.has(unit)) continue;
      reached.add(unit);
      if (statements.has(unit)) follow(statements.get(unit));
    }
  }

  function follow(node) {
    if (ts.isIdentifier(node) && node.parent) reach(checker.getSymbolAtLocation(node));
    ts.forEachChild(node, follow);
  }

  for (const root of roots) reach(checker.getSymbolAtLocation(root));
  return reached;
}

/** A transformer of `files`. */
export function dropUnreached(checker, roots, files) {
  const reached = findReached(checker, roots, files);
  const isReached = (node) => reached.has(ts.getOriginalNode(node));
  const namesOf = (node) => node.importClause?.namedBindings ?? node.exportClause;

  return (context) => (file) => {
    const dropSpecifiers = (node) => {
      if (!isSpecifier(node)) return ts.visitEachChild(node, dropSpecifiers, context);
      return isReached(node) ? node : undefined;
    };
    const visit = (statement) => {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) {
        return isReached(statement) ? statement : undefined;
      }
      const kept = dropSpecifiers(statement);
      const isEmpty =
        namesOf(statement) && (!namesOf(kept) || namesOf(kept).elements?.length === 0);
      return isEmpty && kept.moduleSpecifier && !isReached(statement) ? undefined : kept;
    };
    return ts.visitEachChild(file, visit, context);
  };
}
