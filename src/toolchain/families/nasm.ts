import type { Machine } from '../../graph/toolchain.js';
import type { Family } from './family.js';

function formatArgs({ system, cpuFamily }: Machine): string[] {
  const bits = cpuFamily === 'x86_64' ? '64' : '32';
  const [format, define] =
    system === 'windows' || system === 'cygwin'
      ? ['win', `WIN${bits}`]
      : system === 'darwin'
        ? ['macho', 'MACHO']
        : ['elf', 'ELF'];
  return ['-f', format + bits, `-D${define}`, ...(bits === '64' ? ['-D__x86_64__'] : [])];
}

export const NASM: Family = {
  id: 'nasm',
  languages: ['nasm'],
  banner: /^NASM version (\d+(?:\.\d+)+)/,
  syntax: 'other',
  baseOptions: [],
  standards: {},
  optimization: { 0: ['-O0'], g: ['-O0'], 1: ['-O1'], 2: ['-Ox'], 3: ['-Ox'], s: ['-Ox'] },
  werror: ['-Werror'],
  always: formatArgs,
  debug: () => ['-g'],
  warnings: () => [],
  languageOptions: () => [],
  files: ({ source, output, depfile }) => ['-MD', depfile, '-MQ', output, '-o', output, source],
  depfileSuffix: '.d',
};

export const YASM: Family = {
  ...NASM,
  id: 'yasm',
  banner: /^yasm (\d+(?:\.\d+)+)/,
  optimization: {},
  debug: ({ system }) => ['-g', system === 'windows' || system === 'darwin' ? 'null' : 'dwarf2'],
  files: ({ source, output }) => ['-o', output, source],
  scan: ({ source, output }) => ['-M', '-o', output, source],
};
