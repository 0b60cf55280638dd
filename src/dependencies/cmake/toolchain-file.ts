import type { Compiler } from '../../graph/toolchain.js';
import type { System } from '../system.js';
import { cmakeSet, cmakeString } from './script.js';

const SYSTEM_NAMES: Readonly<Record<string, string>> = {
  linux: 'Linux',
  android: 'Android',
  darwin: 'Darwin',
  windows: 'Windows',
  freebsd: 'FreeBSD',
  netbsd: 'NetBSD',
  openbsd: 'OpenBSD',
};

function defaults(system: System, compilers: ReadonlyMap<string, Compiler>): string[] {
  const { foreign, machine } = system.facts;
  const lines = [...compilers].map(([language, { command }]) => cmakeSet(`CMAKE_${language}_COMPILER`, command));
  if (foreign) {
    lines.push(cmakeSet('CMAKE_SYSTEM_NAME', [SYSTEM_NAMES[machine.system] ?? 'Generic']));
    lines.push(cmakeSet('CMAKE_SYSTEM_PROCESSOR', [machine.cpuFamily]));
  }
  const sysroot = system.property('sys_root');
  return sysroot.length > 0 ? [...lines, cmakeSet('CMAKE_SYSROOT', sysroot)] : lines;
}

/** Tells CMake of the build's machine and compilers. The latter are given by CMake's names for their languages. */
export function toolchainFile(system: System, compilers: ReadonlyMap<string, Compiler>): string {
  const { properties, cmakeVariables } = system.facts.config;
  const lines = [
    ...(properties.get('cmake_defaults') === false ? [] : defaults(system, compilers)),
    ...[...cmakeVariables].map(([name, value]) => cmakeSet(name, [value].flat().map(String))),
    ...system.property('cmake_toolchain_file').map((path) => `include(${cmakeString(path)})`),
  ];
  return `${lines.join('\n')}\n`;
}
