// Text reaches the page as text nodes and properties, and never as HTML.

type Elements = HTMLElementTagNameMap;

/** The element of index.html with this id. */
export function find<Tag extends keyof Elements>(tag: Tag, id: string): Elements[Tag] {
  const element = document.querySelector<Elements[Tag]>(`${tag}#${id}`);
  if (!element) throw new Error(`index.html has no <${tag} id="${id}">.`);
  return element;
}

export function create<Tag extends keyof Elements>(
  tag: Tag,
  properties: Partial<Elements[Tag]>,
  ...children: (Node | string)[]
): Elements[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function showCount(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
