import { assertStringLength } from './limits.js';
import { isDict, isList, type BuildObject, type Value } from './value.js';

type ObjectText = (object: BuildObject) => string;

function typeInBrackets(object: BuildObject): string {
  return `<${object.typeName}>`;
}

function formatMember(value: Value, objectText: ObjectText): string {
  return typeof value === 'string' ? `'${value}'` : formatValue(value, objectText);
}

/** A value as `message()` prints it. Strings are quoted only inside an array or a dictionary. */
export function formatValue(value: Value, objectText: ObjectText = typeInBrackets): string {
  if (typeof value !== 'object') return String(value);
  if (isList(value)) return `[${value.map((item) => formatMember(item, objectText)).join(', ')}]`;
  if (!isDict(value)) return objectText(value);
  return `{${[...value].map(([key, item]) => `'${key}' : ${formatMember(item, objectText)}`).join(', ')}}`;
}

/** A text with its placeholders picked out: each has the text before it. */
export interface Template {
  readonly placeholders: readonly { readonly before: string; readonly name: string }[];
  readonly end: string;
}

/** Finds each `@name@` whose name matches the pattern. */
export function parseTemplate(text: string, pattern: RegExp): Template {
  const placeholders = [];
  let copied = 0;
  let open = text.indexOf('@');
  while (open >= 0) {
    const close = text.indexOf('@', open + 1);
    if (close < 0) break;
    const name = text.slice(open + 1, close);
    if (pattern.test(name)) {
      placeholders.push({ before: text.slice(copied, open), name });
      copied = close + 1;
      open = text.indexOf('@', copied);
    } else open = close;
  }
  return { placeholders, end: text.slice(copied) };
}

export function fillTemplate({ placeholders, end }: Template, textFor: (name: string) => string): string {
  let result = '';
  for (const { before, name } of placeholders) {
    result += before + textFor(name);
    assertStringLength(result.length + end.length);
  }
  return result + end;
}

/** Replaces each `@name@` whose name matches the pattern, in one pass. */
export function fillPlaceholders(text: string, pattern: RegExp, textFor: (name: string) => string): string {
  return fillTemplate(parseTemplate(text, pattern), textFor);
}
