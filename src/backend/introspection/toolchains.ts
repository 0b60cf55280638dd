import type { Graph } from '../../graph/graph.js';
import type { Machine, Toolchain } from '../../graph/toolchain.js';
import { LANGUAGES } from '../../toolchain/languages.js';

const WIDE_FAMILY = /64|^(alpha|s390x)$/;

function describeMachine({ system, cpuFamily, cpu, endian, kernel, subsystem }: Machine): object {
  const isWindows = system === 'windows';
  return {
    system,
    cpu_family: cpuFamily,
    cpu,
    endian,
    kernel: kernel ?? null,
    subsystem: subsystem ?? null,
    is_64_bit: WIDE_FAMILY.test(cpuFamily),
    exe_suffix: isWindows || system === 'cygwin' ? 'exe' : '',
    object_suffix: isWindows ? 'obj' : 'o',
  };
}

/** The content of `intro-machines.json`. */
export function describeMachines({ toolchains: { host, build }, targetMachine }: Graph): object {
  return {
    host: describeMachine(host.machine),
    build: describeMachine(build.machine),
    target: describeMachine(targetMachine),
  };
}

function describeToolchain({ compilers }: Toolchain): object {
  const entries = Object.values(compilers).map(({ language, id, launcher, command, version, fullVersion, linker }) => {
    const { suffixes } = LANGUAGES[language];
    const description = {
      id,
      exelist: [...launcher, ...command],
      linker_exelist: linker ? command : [],
      file_suffixes: suffixes,
      default_suffix: suffixes[0],
      version,
      full_version: fullVersion,
      linker_id: linker?.id ?? id,
    };
    return [language, description] as const;
  });
  return Object.fromEntries(entries);
}

/** The content of `intro-compilers.json`. */
export function describeCompilers({ toolchains: { host, build } }: Graph): object {
  return { host: describeToolchain(host), build: describeToolchain(build) };
}
