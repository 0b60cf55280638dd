import { basename, extname } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';

const PLACEHOLDER = /@([A-Z_]+)(\d*)@/g;

/** The text for a placeholder's name and number, or `undefined` to leave it as it is. */
export type Replacer = (name: string, index: string) => string | undefined;

/** Replaces placeholders in one pass, so that a file's name is never taken for one. */
export function replacePlaceholders(text: string, replace: Replacer): string {
  if (!text.includes('@')) return text;
  const pattern = new RegExp(PLACEHOLDER);
  let result = '';
  let copied = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const value = replace(match[1] ?? '', match[2] ?? '');
    if (value === undefined) {
      // The closing `@` of an unknown name may open a known one.
      pattern.lastIndex--;
      continue;
    }
    result += text.slice(copied, match.index) + value;
    copied = pattern.lastIndex;
  }
  return result + text.slice(copied);
}

/** What `@BASENAME@` stands for. */
export function stem(path: string): string {
  return basename(path, extname(path));
}

function pick(files: readonly string[], kind: string, name: string, index: string): string {
  const file = index === '' && files.length > 1 ? undefined : files[Number(index)];
  if (file !== undefined) return file;
  const placeholder = `@${name}${index}@`;
  if (files.length === 0) throw new BuildError(`${placeholder} is used, but there is no ${kind}`);
  if (index !== '') throw new BuildError(`${placeholder} is used, but the last ${kind} is number ${files.length - 1}`);
  const alone = name === 'INPUT' || name === 'OUTPUT' ? ', or make it an argument of its own' : '';
  throw new BuildError(`${placeholder} stands for one name here, but there are ${files.length} ${kind}s`, {
    notes: [`pick one with @${name}0@${alone}`],
  });
}

/** Knows `@PLAINNAME@` and `@BASENAME@`, with or without a number. */
function inputNameReplacer(inputs: readonly string[]): Replacer {
  return (name, index) => {
    if (name !== 'PLAINNAME' && name !== 'BASENAME') return undefined;
    const input = pick(inputs, 'input', name, index);
    return name === 'BASENAME' ? stem(input) : basename(input);
  };
}

/** Fills in the name of an output or a depfile. */
export function substituteInputNames(template: string, inputs: readonly string[]): string {
  return replacePlaceholders(template, inputNameReplacer(inputs));
}

export interface Substitutions {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Further placeholders, by name without the `@`s: `OUTDIR`, `DEPFILE` and so on. */
  readonly named: Readonly<Record<string, string | undefined>>;
}

/** Fills in the strings of a command. A word that is just `@INPUT@` or `@OUTPUT@` becomes one word for each file. */
export function substituteCommand<T>(
  words: readonly (string | T)[],
  { inputs, outputs, named }: Substitutions,
): (string | T)[] {
  const inputName = inputNameReplacer(inputs);
  const replace: Replacer = (name, index) => {
    if (name === 'INPUT') return pick(inputs, 'input', name, index);
    if (name === 'OUTPUT') return pick(outputs, 'output', name, index);
    return inputName(name, index) ?? named[name + index];
  };
  return words.flatMap((word): readonly (string | T)[] => {
    if (typeof word !== 'string') return [word];
    if (word === '@INPUT@' && inputs.length > 0) return inputs;
    if (word === '@OUTPUT@' && outputs.length > 0) return outputs;
    return [replacePlaceholders(word, replace)];
  });
}
