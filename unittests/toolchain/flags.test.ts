import { expect, test } from 'vitest';
import type { Settings } from '../../src/graph/project.js';
import type { Compiler } from '../../src/graph/toolchain.js';
import { compileOptionArgs, linkOptionArgs, rpathArgs } from '../../src/toolchain/flags.js';
import { identifyLinker } from '../../src/toolchain/linkers.js';
import { nativeMachine } from '../../src/toolchain/machines.js';
import { compilerOf, LINUX } from './compilers.js';

const EVERYTHING_ON: Settings = {
  buildtype: 'release',
  optimization: '3',
  debug: true,
  warning_level: '3',
  werror: true,
  b_lto: true,
  b_sanitize: ['address', 'undefined'],
  b_pgo: 'use',
  b_coverage: true,
  b_ndebug: 'if-release',
  cpp_std: 'c++17',
  cpp_eh: 'none',
  cpp_rtti: false,
  cpp_debugstl: true,
};

function compileLine(compiler: Partial<Compiler>, settings: Settings) {
  return compileOptionArgs(compilerOf(compiler), LINUX, (name) => settings[name]).join(' ');
}

test("compile arguments come in Meson's order", () => {
  expect(compileLine({ language: 'cpp' }, EVERYTHING_ON)).toBe(
    '-flto=auto -fdiagnostics-color=always -fsanitize=address,undefined -fno-omit-frame-pointer -fprofile-use ' +
      '-fprofile-correction --coverage -DNDEBUG -D_FILE_OFFSET_BITS=64 -Wall -Winvalid-pch -Wextra -Wpedantic -Werror ' +
      '-fno-exceptions -fno-rtti -D_GLIBCXX_DEBUG=1 -std=c++17 -O3 -g',
  );
  expect(compileLine({ language: 'nasm', id: 'nasm' }, EVERYTHING_ON)).toBe(
    '-f elf64 -DELF -D__x86_64__ -Werror -Ox -g',
  );
});

test("link arguments come in Meson's order", () => {
  expect(linkOptionArgs(compilerOf(), LINUX, (name) => EVERYTHING_ON[name], 'shared_library').join(' ')).toBe(
    '-Wl,--fatal-warnings -Werror -flto=auto -fsanitize=address,undefined -fprofile-use -fprofile-correction ' +
      '--coverage -Wl,--as-needed -Wl,--no-undefined -Wl,-O1 -shared -fPIC',
  );
});

test('a warning is used only with a GCC that has it', () => {
  expect(compileLine({ version: '12.1' }, { warning_level: 'everything' })).toContain('-Wbidi-chars');
  expect(compileLine({ version: '11.4' }, { warning_level: 'everything' })).not.toContain('-Wbidi-chars');
});

test("assertions follow the C++ library, not the compiler's family", () => {
  const clang = { language: 'cpp', id: 'clang', version: '18.1' } as const;
  expect(compileLine({ ...clang, standardLibrary: { name: 'stdc++', hardened: false } }, {})).toContain('_GLIBCXX_ASS');
  expect(compileLine({ ...clang, standardLibrary: { name: 'c++', hardened: false } }, {})).toContain('_LIBCPP_HARD');
  expect(compileLine({ ...clang, standardLibrary: { name: 'stdc++', hardened: true } }, {})).not.toContain('_GLIBCXX');
});

test('ThinLTO is refused with a linker that lacks it', () => {
  expect(() => compileLine({ id: 'clang' }, { b_lto: true, b_lto_mode: 'thin' })).toThrow('ld.bfd');
});

test('a comma in a search path does not split it', () => {
  expect(rpathArgs('/a,b')).toEqual(['-Xlinker', '-rpath', '-Xlinker', '/a,b']);
});

test.each([
  ['GNU ld (GNU Binutils for Debian) 2.40', 'ld.bfd 2.40'],
  ['GNU ld version 2.35.2-42.el9', 'ld.bfd 2.35.2'],
  ['GNU gold (GNU Binutils for Debian 2.40) 1.16', 'ld.gold 2.40'],
  ['Debian LLD 14.0.6 (compatible with GNU linkers)', 'ld.lld 14.0.6'],
  ['mold 1.10.1 (compatible with GNU ld)', 'ld.mold 1.10.1'],
])('%s is %s', (banner, expected) => {
  const linker = identifyLinker(banner, []);
  expect(`${linker?.id} ${linker?.version}`).toBe(expected);
});

test.each([
  ['x86_64', '', 'x86_64 x86_64'],
  ['x86_64', '__i386__', 'x86 i686'],
  ['arm64', '', 'aarch64 aarch64'],
  ['armv7l', '__arm__', 'arm armv7l'],
  ['ppc64le', '', 'ppc64 ppc64le'],
  ['riscv64', '', 'riscv64 riscv64'],
])('the processor %s with the macro "%s" is %s', (cpu, macro, expected) => {
  const machine = nativeMachine({ system: 'linux', cpu, endian: 'little' }, (name) => name === macro);
  expect(`${machine.cpuFamily} ${machine.cpu}`).toBe(expected);
});
