// Writes the published types: the compiler's declarations that an entry reaches, less what is `@internal`.
// They are CommonJS, which both kinds of module can import, so that each class is declared once.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import ts from 'typescript';
import { hideInternals } from './hide-internals.js';

const { factory } = ts;

/** What `#picture` stands for. Older resolutions ignore `imports`, so `plot/` is written for each. */
const PICTURES = { node: './picture-text.js', browser: './picture-element.js' };

/** Where the types of a module of dist/ go. */
export function typesOf(module, platform = 'node') {
  return module
    .replace(/^dist\/plot\//, `dist/plot-${platform}/`)
    .replace(/^dist\/(.*)\.js$/, 'dist/types/$1.d.cts');
}

const declarationsOf = (module) => module.replace(/\.js$/, '.d.ts');

/** Writes the types of some modules of dist/, and of all that they import. */
export function writeDeclarations(modules) {
  const pictures = Object.values(PICTURES).map((name) => posix.join('dist/plot', name));
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram([...modules, ...pictures].map(declarationsOf), options);
  const written = new Set();

  function write(module, platform) {
    const path = typesOf(module, platform);
    if (written.has(path)) return;
    written.add(path);
    const follow = (specifier) => {
      const target = specifier === '#picture' ? PICTURES[platform] : specifier;
      if (!target.startsWith('.')) return target;
      write(posix.join(posix.dirname(module), target), platform);
      return target.replace(/\.js$/, '.cjs');
    };
    const steps = [hideInternals(program.getTypeChecker()), dropUnusedImports, mapImports(follow)];
    const [file] = ts.transform(program.getSourceFile(declarationsOf(module)), steps).transformed;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, ts.createPrinter().printFile(file));
  }

  for (const platform of Object.keys(PICTURES)) {
    for (const module of modules) write(module, platform);
  }
}

/** Drops the imports that only hidden members used. */
const dropUnusedImports = (context) => (file) => {
  const used = new Set();
  const collect = (node) => {
    if (ts.isIdentifier(node)) used.add(node.text);
    else if (!ts.isImportDeclaration(node)) ts.forEachChild(node, collect);
  };
  collect(file);

  const visit = (node) => {
    if (ts.isImportSpecifier(node)) return used.has(node.name.text) ? node : undefined;
    const kept = ts.visitEachChild(node, visit, context);
    const isEmpty = kept.importClause?.namedBindings?.elements?.length === 0;
    return isEmpty && !kept.importClause.name ? undefined : kept;
  };
  return visit(file);
};

/** Replaces the specifier of each import, re-export and `import()` type. */
const mapImports = (map) => (context) => (file) => {
  const isSpecifier = (node) =>
    ts.isStringLiteral(node) &&
    (node.parent?.moduleSpecifier === node || node.parent?.parent?.argument === node.parent);
  const visit = (node) =>
    isSpecifier(node)
      ? factory.createStringLiteral(map(node.text), true)
      : ts.visitEachChild(node, visit, context);
  return visit(file);
};
