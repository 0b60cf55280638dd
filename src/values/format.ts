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

/** Replaces each `@name@` whose name matches the pattern, in one pass. */
export function fillPlaceholders(template: string, name: RegExp, textFor: (name: string) => string): string {
  let result = '';
  let copied = 0;
  let open = template.indexOf('@');
  while (open >= 0) {
    const close = template.indexOf('@', open + 1);
    if (close < 0) break;
    const between = template.slice(open + 1, close);
    if (name.test(between)) {
      result += template.slice(copied, open) + textFor(between);
      copied = close + 1;
      open = template.indexOf('@', copied);
    } else open = close;
  }
  return result + template.slice(copied);
}
