// What `#picture` resolves to in a browser. See `imports` in package.json.
import { plot } from '@observablehq/plot';

/** A plot: an SVG element, to append to the page. */
export type Picture = typeof globalThis extends { SVGSVGElement: { prototype: infer Element } }
  ? Element
  : object;

export function toPicture(options: object): Picture {
  return plot(options) as Picture;
}
