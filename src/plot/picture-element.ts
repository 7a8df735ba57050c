// What `#picture` resolves to in a browser. See `imports` in package.json.
import { plot } from '@observablehq/plot';
import type { PlotOptions } from '@observablehq/plot';

/** A plot: an SVG element, to append to the page. */
export type Picture = typeof globalThis extends { SVGSVGElement: { prototype: infer Element } }
  ? Element
  : object;

export function toPicture(options: PlotOptions): Picture {
  return plot(options) as Picture;
}
