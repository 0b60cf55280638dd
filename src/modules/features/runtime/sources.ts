import type { Machine } from '../../../interpreter/module-api.js';
import { conditionsOf, extensionsOf, foreignExtensions } from '../catalog/architectures.js';
import library from './kaon_cpu.c?raw';
import header from './kaon_cpu.h?raw';

function fill(template: string, marker: string, lines: readonly string[]): string {
  return template.replace(`/* ${marker} */\n`, () => lines.map((line) => `${line}\n`).join(''));
}

/** The rows of `struct feature`, which has room for the bits of two words. */
function tableRows(machine: Machine): string[] {
  const needs = new Map<string, bigint>();
  return extensionsOf(machine).map(({ name, implies = [], bits = {} }, row) => {
    const set = implies.reduce((all, implied) => all | (needs.get(implied) ?? 0n), 1n << BigInt(row));
    needs.set(name, set);
    const [first = '{0, 0}', second = '{0, 0}'] = Object.entries(bits).map(
      ([word, places]) => `{${word}, ${places.map((place) => `1u << ${place}`).join(' | ')}}`,
    );
    return `    {"${name}", UINT64_C(0x${set.toString(16)}), {${first}, ${second}}},`;
  });
}

/** On IBM Z a symbol must have an even address, and one marks the end of these names. */
function padded(name: string): string {
  return name.length % 2 === 0 ? `${name}  ` : `${name} `;
}

/** `prefix` is the one that `features.multi_targets()` puts before its macros. */
export function runtimeHeader(machine: Machine, prefix: string): string {
  const enabled = [...conditionsOf(machine)].map(
    ([name, condition]) => `#if ${condition}\n    "${padded(name)}"\n#endif`,
  );
  return fill(header, 'KAON_ENABLED_FEATURES', enabled).replaceAll('MTARGETS_', `${prefix}MTARGETS_`);
}

export function runtimeLibrary(machine: Machine): string {
  const foreign = foreignExtensions(machine).map(({ name }) => `    "${name}",`);
  return fill(fill(library, 'KAON_FEATURE_TABLE', tableRows(machine)), 'KAON_FOREIGN_NAMES', foreign);
}
