// Which names each entry exports, and which of them exist at run time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Each entry as users name it, with the file of its types in Node. */
export const ENTRIES = Object.entries(exports)
  .filter(([, { types }]) => types)
  .map(([path, { require }]) => ({
    name: `fitkit${path.slice(1)}`,
    types: join(ROOT, require.types),
  }));

export async function reportEntries() {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(
    ENTRIES.map(({ types }) => types),
    options,
  );
  const checker = program.getTypeChecker();
  const sections = [];
  for (const { name, types } of ENTRIES) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(types));
    const declared = checker.getExportsOfModule(module).map((symbol) => symbol.name);
    const values = Object.keys(await import(name));
    const lines = [...new Set([...declared, ...values])]
      .sort()
      .map((own) => `  ${values.includes(own) ? '' : 'type '}${own}\n`);
    sections.push(`${name}\n${lines.join('')}`);
  }
  return sections.join('\n');
}
