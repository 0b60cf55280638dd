import { BuildObject, flatten, type List, type Value } from '../../values/value.js';

const ANY = /^/;

/** By type, the methods that change nothing but the scout's own copies. Those of plain data all qualify. */
const HARMLESS: Readonly<Record<string, RegExp>> = {
  cfg_data: ANY,
  compiler: /^(?!preprocess$)/,
  dep: /^(?:found|name|version|type_name|as_system|partial_dependency)$/,
  disabler: ANY,
  external_program: /^(?:found|full_path)$/,
  feature: ANY,
  file: ANY,
  machine: ANY,
  meson: /^(?:(?:get|has|is|can|current|project|global)_|version$|backend$)/,
};

export function isHarmless(receiver: Value, method: string): boolean {
  if (!(receiver instanceof BuildObject)) return true;
  return Object.hasOwn(HARMLESS, receiver.typeName) && HARMLESS[receiver.typeName]?.test(method) === true;
}

/** What a check that is still running will most likely say; nothing where no answer is likely. In doubt, a yes is a no. */
export function likelyAnswer(method: string, positional: List, isDoubting: boolean): Value | undefined {
  if (method.startsWith('get_supported_')) return flatten(positional);
  if (method.startsWith('first_supported_')) return flatten(positional).slice(0, 1);
  if (method === 'get_define') return '';
  if (method === 'has_define') return false;
  return /^(?:has_|check_header$|compiles$|links$)/.test(method) ? !isDoubting : undefined;
}
