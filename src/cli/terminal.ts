// Everything that is meant for a person goes to standard error.
import type { Report } from '../engine/progress.js';

/** Prints a line of news. */
export function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

const warned = new Set<string>();
/** What has been held back while a bar is showing. */
let held: string[] | undefined;

/** Prints a warning of the library, once. */
export function warn(message: string): void {
  const line = `Warning: ${message.replace(/^\w+\.\w+Async: /, '')}`;
  if (warned.has(line)) return;
  warned.add(line);
  if (held) held.push(line);
  else say(line);
}

/** Is told the share of a stage that is done. */
export type Advance = (fraction: number) => void;

/** An `onProgress` that advances a stage. */
export function reportTo(advance: Advance): Report {
  return ({ fraction }) => {
    advance(fraction);
  };
}

/** Runs a stage under a progress bar, if standard error is a terminal. The bar is then cleared. */
export async function withBar<Result>(
  stage: string,
  work: (advance: Advance) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const format = `${stage.padEnd(10)} {bar} {percentage}%`;
  const bar = new SingleBar(
    { format, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(1, 0);
  const lines: string[] = (held = []);
  try {
    return await work((fraction) => {
      bar.update(fraction);
    });
  } finally {
    bar.stop();
    held = undefined;
    for (const line of lines) say(line);
  }
}
