// What `#picture` resolves to in a browser. See `imports` in package.json.
import { plot } from '@observablehq/plot';

/** A plot: an SVG element, to append to the page. */
export type Picture = typeof globalThis extends { SVGSVGElement: { prototype: infer Element } }
  ? Element
  : object;

/** The little of a DOM element that is used. */
interface Drawn {
  readonly style: object;
  querySelectorAll(selector: string): Iterable<Drawn>;
  remove(): void;
}

/** A content security policy may refuse Plot's style sheet, but never styles that a script sets. */
export function toPicture(options: object): Picture {
  const svg = plot(options) as unknown as Drawn;
  for (const sheet of svg.querySelectorAll('style')) sheet.remove();
  Object.assign(svg.style, { display: 'block', height: 'auto', maxWidth: '100%' });
  for (const text of svg.querySelectorAll('text')) Object.assign(text.style, { whiteSpace: 'pre' });
  return svg;
}
