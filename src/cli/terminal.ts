// Everything that is meant for a person goes to standard error.

/** Prints a line of news. */
export function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** Is told the share of a stage that is done. */
export type Advance = (fraction: number) => void;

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
  try {
    return await work((fraction) => {
      bar.update(fraction);
    });
  } finally {
    bar.stop();
  }
}
