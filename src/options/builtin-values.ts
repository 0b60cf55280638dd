import { BuildError } from '../diagnostics/diagnostic.js';
import type { OptionValue } from '../graph/project.js';
import { badValue, readArray, readOptionValue, type OptionDefinition } from './definition.js';
import { readDirectory, readPrefix, tidyPath } from './directories.js';

/** The values that kaon supports, of the options for which Meson has more. */
const SUPPORTED: ReadonlyMap<string, readonly string[]> = new Map([
  ['backend', ['ninja', 'none']],
  ['layout', ['mirror']],
  ['genvslite', []],
]);

export interface ValueContext {
  readonly home: string | undefined;
  prefix(): string;
}

function readUmask(definition: OptionDefinition, value: OptionValue): OptionValue {
  if (value === 'preserve') return value;
  if (typeof value !== 'string') return readOptionValue(definition, value);
  if (/^(0o)?0*[0-7]{1,3}$/.test(value)) return parseInt(value.replace('0o', ''), 8);
  throw badValue(definition.name, "'preserve', or an octal number up to 777", value);
}

/** Reads a value of any option, with the rules that some built-in ones add to those of their type. */
export function readValue(definition: OptionDefinition, given: OptionValue, context: ValueContext): OptionValue {
  const { name, section } = definition;
  if (name === 'install_umask') return readUmask(definition, given);
  if (name === 'b_sanitize') return readArray(name, given).filter((sanitizer) => sanitizer !== 'none');
  const value = readOptionValue(definition, given);
  if (typeof value !== 'string') return value;
  const supported = SUPPORTED.get(name);
  if (supported && !supported.includes(value)) {
    const advice = supported.length > 0 ? `use '${supported.join("' or '")}'` : 'leave this option out';
    throw new BuildError(`${name}=${value} is not supported by kaon`, { notes: [advice] });
  }
  if (name === 'prefix') return readPrefix(value, context.home);
  if (section === 'directory') return readDirectory(name, value, context.prefix());
  return name.startsWith('python.') && name.endsWith('dir') ? tidyPath(value) : value;
}
