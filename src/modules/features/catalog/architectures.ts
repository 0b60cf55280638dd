import type { Machine } from '../../../interpreter/module-api.js';
import { UNKNOWN_ARCHITECTURE, type Architecture, type Extension } from './architecture.js';
import { AARCH64, ARM } from './arm.js';
import { IBM_Z } from './ibm-z.js';
import { POWER } from './power.js';
import { RISCV } from './riscv.js';
import { X86 } from './x86.js';

const ARCHITECTURES: readonly Architecture[] = [X86, AARCH64, ARM, POWER, IBM_Z, RISCV];

export function architectureOf({ cpuFamily }: Machine): Architecture {
  return ARCHITECTURES.find(({ families }) => families.includes(cpuFamily)) ?? UNKNOWN_ARCHITECTURE;
}

export function extensionsOf(machine: Machine): readonly Extension[] {
  return architectureOf(machine).extensions(machine);
}

/** The extensions that only other machines have, each once. */
export function foreignExtensions(machine: Machine): Extension[] {
  const seen = new Set(extensionsOf(machine).map(({ name }) => name));
  return ARCHITECTURES.flatMap(({ families }) => families)
    .flatMap((cpuFamily) => extensionsOf({ ...machine, cpuFamily }))
    .filter(({ name }) => !seen.has(name) && seen.add(name));
}

/** The preprocessor condition of each extension that has one. That of a sum of others is that they all hold. */
export function conditionsOf(machine: Machine): ReadonlyMap<string, string> {
  const conditions = new Map<string, string>();
  for (const { name, condition, implies = [] } of extensionsOf(machine)) {
    const whole = condition ?? implies.flatMap((implied) => conditions.get(implied) ?? []).join(' && ');
    if (whole !== '') conditions.set(name, whole);
  }
  return conditions;
}
