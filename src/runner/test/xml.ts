import { parseXml, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { MAX_DEPTH } from '../../diagnostics/depth.js';

export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly children: readonly (Element | string)[];
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** What XML 1.0 cannot hold, even as a reference. */
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function element(
  name: string,
  attributes: Element['attributes'] = {},
  children: Element['children'] = [],
): Element {
  return { name, attributes, children };
}

function escape(text: string, special: RegExp): string {
  return text
    .replace(FORBIDDEN, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`)
    .replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

export function renderXml(node: Element | string): string {
  if (typeof node === 'string') return escape(node, /[&<>\r]/g);
  const attributes = Object.entries(node.attributes).map(
    ([name, value]) => ` ${name}="${escape(String(value), /[&<>"\t\n\r]/g)}"`,
  );
  const tag = node.name + attributes.join('');
  return node.children.length === 0 ? `<${tag} />` : `<${tag}>${node.children.map(renderXml).join('')}</${node.name}>`;
}

function toElement({ name, attributes, children }: XmlElement, depth = 1): Element {
  if (depth > MAX_DEPTH) throw new RangeError('the elements are nested too deep');
  const converted = children.flatMap((child): (Element | string)[] => {
    if (child instanceof XmlElement) return [toElement(child, depth + 1)];
    return child instanceof XmlText && child.text.trim() !== '' ? [child.text] : [];
  });
  return element(name, { ...attributes }, converted);
}

/** The root element, or `undefined` when the text is not XML, as when its writer crashed half-way. */
export function readXml(text: string): Element | undefined {
  try {
    const { root } = parseXml(text);
    return root ? toElement(root) : undefined;
  } catch (error) {
    // The library recurses too, and has no limit of its own.
    if (error instanceof XmlError || error instanceof RangeError) return undefined;
    throw error;
  }
}
