// Writes the published types: the compiler's declarations that an entry reaches, less what is `@internal`.
// They are CommonJS, which both kinds of module can import, so that each class is declared once.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import ts from 'typescript';
import { dropUnreached } from './drop-unreached.js';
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

const transform = (files, step) => ts.transform(files, [step]).transformed;

/** The printer would give each member of a tuple a line. */
function print(file) {
  const substituteNode = (_, node) =>
    ts.isTupleTypeNode(node) ? ts.setEmitFlags(node, ts.EmitFlags.SingleLine) : node;
  return ts.createPrinter({}, { substituteNode }).printFile(file);
}

/** The public part of each file that some modules import, by its absolute path. */
function readPublicParts(modules) {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(modules.map(declarationsOf), options);
  const checker = program.getTypeChecker();
  const roots = program.getRootFileNames().map((name) => program.getSourceFile(name));
  const own = program.getSourceFiles().filter((x) => !program.isSourceFileFromExternalLibrary(x));
  const files = transform(own, hideInternals(checker));
  const parts = transform(files, dropUnreached(checker, roots, files));
  return new Map(parts.map((file) => [resolve(file.fileName), file]));
}

/** Writes the types of some modules of dist/, and of all that they import. */
export function publishTypes(modules) {
  const pictures = Object.values(PICTURES).map((name) => posix.join('dist/plot', name));
  const parts = readPublicParts([...modules, ...pictures]);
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
    const [file] = transform(parts.get(resolve(declarationsOf(module))), mapImports(follow));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, print(file));
  }

  for (const platform of Object.keys(PICTURES)) {
    for (const module of modules) write(module, platform);
  }
}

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
