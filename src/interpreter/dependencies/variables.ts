import { BuildError } from '../../diagnostics/diagnostic.js';
import { dictOf, listOf, oneOf, str, type Type } from '../../values/types.js';

export type Variables = ReadonlyMap<string, string>;

function splitVariable(text: string, label: string): [name: string, value: string] {
  const equals = text.indexOf('=');
  if (equals < 0) throw new BuildError(`${label} has '${text}', which is not of the form name=value`, { value: text });
  return [text.slice(0, equals).trim(), text.slice(equals + 1).trim()];
}

/** Variables of a dependency or a `.pc` file: a dictionary, or strings of the form `name=value`. */
export const variableTable: Type<Variables> = oneOf(
  listOf(str).map((texts, { label }): Variables => new Map(texts.map((text) => splitVariable(text, label)))),
  dictOf(str),
)
  .check((variables) => {
    if (variables.has('')) return 'has a variable with no name';
    const spaced = [...variables.keys()].find((name) => /\s/.test(name));
    return spaced === undefined ? undefined : `has white space in the name '${spaced}'`;
  })
  .default(new Map());

/** The type of `pkgconfig_define`: names and values in turn. It gives `name=value` for each pair. */
export const variableDefinitions: Type<readonly string[]> = listOf(str)
  .check((words) => (words.length % 2 === 0 ? undefined : 'must hold pairs of a name and a value'))
  .map((words, { notices, label, argument }): readonly string[] => {
    if (words.length > 2) notices.usesNewFeature(`${label} with several pairs`, '1.3.0', argument);
    return words.flatMap((word, index) => (index % 2 === 0 ? [`${word}=${words[index + 1]}`] : []));
  })
  .default([]);
