import type { Machine } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';

/** From what `uname -m` says to Meson's family. A name that is not here is its own family. */
const CPU_FAMILIES: readonly (readonly [RegExp, string])[] = [
  [/^(?:i.86|bepc)$/, 'x86'],
  [/^(?:amd64|x64|i86pc)$/, 'x86_64'],
  [/^(?:arm64|aarch64)/, 'aarch64'],
  [/^e?arm/, 'arm'],
  [/^(?:powerpc|ppc)64/, 'ppc64'],
  [/^(?:powerpc|ppc)/, 'ppc'],
  [/^sun4[uv]$/, 'sparc64'],
  [/^mips.*64/, 'mips64'],
  [/^mips/, 'mips'],
  [/^parisc/, 'parisc'],
];

/** A 64-bit family, with the 32-bit one whose programs it may run and a macro of the compilers for that one. */
const NARROW_TWINS: Readonly<Record<string, { family: string; cpu: string; macro: string }>> = {
  x86_64: { family: 'x86', cpu: 'i686', macro: '__i386__' },
  aarch64: { family: 'arm', cpu: 'arm', macro: '__arm__' },
};

const KERNELS: Readonly<Record<string, string>> = { darwin: 'xnu', windows: 'nt' };

/** The machine that kaon runs on. A 32-bit compiler on a 64-bit kernel makes it a 32-bit machine. */
export function nativeMachine({ system, cpu, endian }: Host['platform'], hasMacro: (name: string) => boolean): Machine {
  const cpuFamily = CPU_FAMILIES.find(([pattern]) => pattern.test(cpu))?.[1] ?? cpu;
  const twin = NARROW_TWINS[cpuFamily];
  const processor =
    twin && hasMacro(twin.macro)
      ? { cpuFamily: twin.family, cpu: twin.cpu }
      : { cpuFamily, cpu: twin ? cpuFamily : cpu };
  const subsystem = system === 'darwin' ? 'macos' : system;
  return { system, ...processor, endian, kernel: KERNELS[system] ?? system, subsystem };
}

/** Whether one machine runs the other's programs without help. Many 64-bit Arm processors have no 32-bit mode. */
export function runsProgramsOf(runner: Machine, other: Machine): boolean {
  const pair = `${runner.cpuFamily} ${other.cpuFamily}`;
  const sameProcessor = runner.cpuFamily === other.cpuFamily || pair === 'x86_64 x86' || pair === 'mips64 mips';
  return runner.system === other.system && sameProcessor;
}
