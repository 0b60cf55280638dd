import type { Machine } from '../../../interpreter/module-api.js';
import { conditionsOf } from './architectures.js';

export function markerOf(name: string): string {
  return `KAON_ENABLED_${name}`;
}

/** Defines the marker of each extension that the compiler may use. */
export function markerProgram(machine: Machine): string {
  const markers = [...conditionsOf(machine)].map(([name, test]) => `#if ${test}\n#define ${markerOf(name)}\n#endif\n`);
  return markers.join('');
}
