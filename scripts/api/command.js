// The command's help, which has each argument and flag with its choices and its default.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './entries.js';

const helpOf = (...words) =>
  execFileSync(process.execPath, [join(ROOT, 'dist/joined/command.js'), ...words, '--help'], {
    encoding: 'utf8',
  });

export function reportCommand() {
  const help = helpOf();
  const listed = help.slice(help.indexOf('Commands:')).matchAll(/^ {2}(?!help)(\w+)/gm);
  return [help, ...Array.from(listed, ([, name]) => helpOf(name))].join('\n');
}
