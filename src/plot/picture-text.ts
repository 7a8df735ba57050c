// What `#picture` resolves to in Node. See `imports` in package.json.
import { plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** A plot: the text of an SVG file. In a browser it is an SVG element instead. */
export type Picture = string;

/** The little of a DOM node that is read. Text has no `attributes`. */
interface Drawn {
  readonly localName: string;
  readonly attributes?: Iterable<{ readonly name: string; readonly value: string }>;
  readonly childNodes: Iterable<Drawn>;
  readonly textContent: string;
  setAttribute(name: string, value: string): void;
}

export function toPicture(options: object): Picture {
  const { document } = parseHTML('<html></html>') as unknown as { document: never };
  const svg = plot({ ...options, document }) as unknown as Drawn;
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${toXml(svg)}\n`;
}

const escapeText = (text: string): string =>
  text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** `outerHTML` follows the rules of HTML, by which an attribute may hold what XML forbids. */
function toXml({ localName, attributes, childNodes, textContent }: Drawn): string {
  if (!attributes) return escapeText(textContent);
  const listed = Array.from(attributes, ({ name, value }) => ` ${name}="${escapeText(value)}"`);
  return `<${localName}${listed.join('')}>${Array.from(childNodes, toXml).join('')}</${localName}>`;
}
