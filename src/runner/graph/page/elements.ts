import type { NodeKind, OutlineNode } from './model.js';

type Attributes = Readonly<Record<string, string>>;

export const KIND_NAMES: Readonly<Record<NodeKind, string>> = {
  executable: 'executable',
  static_library: 'static library',
  shared_library: 'shared library',
  shared_module: 'shared module',
  preprocess: 'preprocessed sources',
  custom: 'custom target',
  run: 'run target',
  alias: 'alias',
  dependency: 'outside dependency',
};

function filled<T extends Element>(element: T, attributes: Attributes, children: readonly (Node | string)[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}

/** A string among the children is text, never markup. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly (Node | string)[] = [],
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, children: readonly Node[] = []): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no '${id}'`);
}

export function hashOf({ id }: OutlineNode): string {
  return `#${new URLSearchParams({ id }).toString()}`;
}

export function placeOf({ file, line }: OutlineNode): string {
  return `${file}:${line}`;
}

/** Long names often differ only at their ends, so one that does not fit loses its middle. */
function nameOf({ name }: OutlineNode): HTMLElement {
  const [, start = name, end = ''] = /^([ -~]{12,})([ -~]{8})$/.exec(name) ?? [];
  return html('span', { class: 'name' }, [html('span', {}, [start]), end]);
}

export function linkTo(node: OutlineNode, note: string, attributes: Attributes = {}): HTMLAnchorElement {
  const title = `${node.name}\n${KIND_NAMES[node.kind]}, ${placeOf(node)}`;
  return html('a', { href: hashOf(node), title, 'data-kind': node.kind, ...attributes }, [
    nameOf(node),
    html('small', {}, [note]),
  ]);
}
