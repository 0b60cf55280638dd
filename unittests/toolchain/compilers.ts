import type { Compiler, Machine } from '../../src/graph/toolchain.js';

export const LINUX: Machine = { system: 'linux', cpuFamily: 'x86_64', cpu: 'x86_64', endian: 'little' };

export function compilerOf(fields: Partial<Compiler> = {}): Compiler {
  return {
    language: 'c',
    id: 'gcc',
    version: '12.2.0',
    fullVersion: '',
    launcher: [],
    command: ['cc'],
    linker: { id: 'ld.bfd', version: '2.40', selectArgs: [] },
    systemIncludeDirs: ['/usr/include'],
    ...fields,
  };
}
