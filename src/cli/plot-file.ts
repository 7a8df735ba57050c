// The `--plot` flag. The packages that draw are optional, so they are loaded only when it is given.
import { FitkitError } from '../base/errors.js';
import { writeAtomically } from '../node/atomic-file.js';
import { systemCode } from '../node/file-errors.js';
import type * as PlotModule from '../plot/index.js';

export type Plots = typeof PlotModule;

/** Writes the plot that `draw` makes. */
export type WritePlot = (draw: (plots: Plots) => string | Promise<string>) => Promise<void>;

/** Runs work that may write a plot. A bad path or a missing package fails before the work, not after it. */
export async function withPlot<Result>(
  path: string | undefined,
  work: (writePlot?: WritePlot) => Promise<Result>,
): Promise<Result> {
  if (path === undefined) return work();
  if (!/\.svg$/i.test(path)) {
    throw new FitkitError(
      'invalid-option',
      `Cannot write ${path}: a plot is SVG. Name the file .svg.`,
    );
  }
  const plots = await loadPlots();
  return writeAtomically(path, (write) => work(async (draw) => write(await draw(plots))));
}

async function loadPlots(): Promise<Plots> {
  try {
    return await import('../plot/index.js');
  } catch (cause) {
    if (systemCode(cause) !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const cure = 'Run: npm install @observablehq/plot linkedom';
    throw new FitkitError('invalid-option', `--plot needs two more packages. ${cure}`, { cause });
  }
}
