import { assertStringLength, joinTexts, MAX_STRING_LENGTH } from './limits.js';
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
  if (isList(value))
    return `[${joinTexts(
      value.map((item) => formatMember(item, objectText)),
      ', ',
    )}]`;
  if (!isDict(value)) return objectText(value);
  const entries = [...value].map(([key, item]) => `'${key}' : ${formatMember(item, objectText)}`);
  return `{${joinTexts(entries, ', ')}}`;
}

interface Placeholder {
  /** The text since the one before. */
  readonly before: string;
  readonly name: string;
}

/** A text with its placeholders picked out. */
export interface Template {
  readonly text: string;
  readonly placeholders: readonly Placeholder[];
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
  return { text, placeholders, end: text.slice(copied) };
}

export function fillTemplate({ placeholders, end }: Template, textFor: (name: string) => string): string {
  let result = '';
  for (let index = 0; index < placeholders.length && result.length <= MAX_STRING_LENGTH; index++) {
    const { before, name } = placeholders[index] as Placeholder;
    result += before + textFor(name);
  }
  assertStringLength(result.length + end.length);
  return result + end;
}
