// What options and target properties stand for on a command line. All functions here are pure.

import { basename } from 'node:path';
import type { BuildTargetKind } from '../graph/build-target.js';
import type { Compiler, Machine } from '../graph/toolchain.js';
import { PRIVATE_DIR } from '../host/paths.js';
import { isAtLeast, type CompileFiles, type Setting } from './families/family.js';
import { driverOf, familyOf } from './families/index.js';

export type { CompileFiles, Setting };

/** The value of an option that holds an array, such as `c_args`. */
export function listSetting(setting: Setting, name: string): readonly string[] {
  const value = setting(name);
  return typeof value === 'object' ? value : [];
}

export function sanitizerArgs(setting: Setting, stage: 'compile' | 'link'): string[] {
  const names = listSetting(setting, 'b_sanitize').filter((name) => name !== 'none');
  if (names.length === 0) return [];
  const keepsFrames = stage === 'compile' && names.includes('address');
  return [`-fsanitize=${names.join(',')}`, ...(keepsFrames ? ['-fno-omit-frame-pointer'] : [])];
}

function instrumentationArgs(compiler: Compiler, setting: Setting, stage: 'compile' | 'link'): string[] {
  const args = sanitizerArgs(setting, stage);
  if (setting('b_pgo') === 'generate') args.push('-fprofile-generate');
  if (setting('b_pgo') === 'use') args.push(...driverOf(compiler).profileUse);
  if (setting('b_coverage') === true) args.push('--coverage');
  return args;
}

export function assertionsDisabled(setting: Setting): boolean {
  const ndebug = String(setting('b_ndebug'));
  return ndebug === 'true' || (ndebug === 'if-release' && ['release', 'plain'].includes(String(setting('buildtype'))));
}

function assertionArgs(compiler: Compiler, setting: Setting): string[] {
  if (assertionsDisabled(setting)) return ['-DNDEBUG'];
  const library = compiler.standardLibrary;
  if (!library || library.hardened) return [];
  if (library.name === 'stdc++') return ['-D_GLIBCXX_ASSERTIONS=1'];
  if (isAtLeast(compiler, '18')) return ['-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST'];
  return isAtLeast(compiler, '15') ? ['-D_LIBCPP_ENABLE_ASSERTIONS=1'] : [];
}

function baseCompileArgs(compiler: Compiler, setting: Setting): string[] {
  const { driver } = familyOf(compiler);
  if (!driver) return [];
  return [
    ...(setting('b_lto') === true ? driver.lto(setting, compiler) : []),
    `-fdiagnostics-color=${String(setting('b_colorout') ?? 'always')}`,
    ...instrumentationArgs(compiler, setting, 'compile'),
    ...assertionArgs(compiler, setting),
  ];
}

/**
 * All that the options ask of a compile, but for `c_args` and its kin. Visibility goes before it. After it go the
 * project's arguments, the global ones, `c_args`, PIC, and those of the dependencies and the target.
 */
export function compileOptionArgs(
  compiler: Compiler,
  machine: Machine,
  setting: Setting,
  pchArgs: readonly string[] = [],
): string[] {
  const family = familyOf(compiler);
  return [
    ...baseCompileArgs(compiler, setting),
    ...pchArgs,
    ...family.always(machine),
    ...family.warnings(String(setting('warning_level')), compiler),
    ...(setting('werror') === true ? family.werror : []),
    ...family.languageOptions(setting, compiler),
    ...(family.optimization[String(setting('optimization'))] ?? []),
    ...(setting('debug') === true ? family.debug(machine) : []),
  ];
}

function ltoLinkArgs(compiler: Compiler, setting: Setting): string[] {
  if (setting('b_lto') !== true) return [];
  const driver = driverOf(compiler);
  const cacheDir = String(setting('b_thinlto_cache_dir') ?? '') || `${PRIVATE_DIR}/thinlto-cache`;
  return [
    ...(setting('werror') === true ? ['-Werror'] : []),
    ...driver.lto(setting, compiler),
    ...driver.ltoLink(setting, compiler, setting('b_thinlto_cache') === true ? cacheDir : undefined),
  ];
}

/** How a link's arguments start: all that the options and the kind of target ask for, but for `c_link_args`. */
export function linkOptionArgs(
  compiler: Compiler,
  machine: Machine,
  setting: Setting,
  kind: Exclude<BuildTargetKind, 'static_library'>,
): string[] {
  const forbidsUndefined = kind !== 'shared_module' && setting('b_lundef') !== false;
  return [
    ...(setting('werror') === true ? ['-Wl,--fatal-warnings'] : []),
    ...ltoLinkArgs(compiler, setting),
    ...instrumentationArgs(compiler, setting, 'link'),
    ...(setting('b_asneeded') === false ? [] : ['-Wl,--as-needed']),
    forbidsUndefined ? '-Wl,--no-undefined' : '-Wl,--allow-shlib-undefined',
    ...(compiler.linker?.selectArgs ?? []),
    ...(setting('optimization') === '3' ? ['-Wl,-O1'] : []),
    ...(kind === 'executable' ? [] : ['-shared', ...picArgs(compiler, machine)]),
  ];
}

function choosesPosition(compiler: Compiler, { system }: Machine): boolean {
  return familyOf(compiler).syntax === 'gcc' && !['windows', 'cygwin', 'darwin'].includes(system);
}

export function picArgs(compiler: Compiler, machine: Machine): string[] {
  return choosesPosition(compiler, machine) ? ['-fPIC'] : [];
}

export function pieArgs(compiler: Compiler, machine: Machine): string[] {
  return choosesPosition(compiler, machine) ? ['-fPIE'] : [];
}

export const PIE_LINK_ARGS: readonly string[] = ['-pie'];
export const EXPORT_DYNAMIC_ARGS: readonly string[] = ['-Wl,-export-dynamic'];

/** For `gnu_symbol_visibility`. */
export function visibilityArgs(compiler: Compiler, visibility: string): string[] {
  if (visibility === '' || familyOf(compiler).syntax !== 'gcc') return [];
  if (visibility !== 'inlineshidden') return [`-fvisibility=${visibility}`];
  return ['-fvisibility=hidden', ...(compiler.language === 'cpp' ? ['-fvisibility-inlines-hidden'] : [])];
}

/** The name of a precompiled header. It is made like an object, from the header, in the target's private folder. */
export function pchFileName(compiler: Compiler, header: string): string {
  return basename(header) + driverOf(compiler).pchSuffix;
}

/** Makes the compiler read a header as one of its own language, whatever the suffix. */
export function pchCreateArgs({ language }: Compiler): string[] {
  return ['-x', language === 'cpp' ? 'c++-header' : 'c-header'];
}

/** The folder of `precompiled` must be first on the include path. */
export function pchUseArgs(compiler: Compiler, precompiled: string): string[] {
  return driverOf(compiler).usePch(precompiled, compiler);
}

export function includeArgs(compiler: Compiler, folder: string, system = false): string[] {
  if (compiler.language === 'rust') return [];
  return [`${system && familyOf(compiler).syntax === 'gcc' ? '-isystem' : '-I'}${folder || '.'}`];
}

export function depfileOf(compiler: Compiler, output: string): string {
  return output + familyOf(compiler).depfileSuffix;
}

/** The end of a compile command: its depfile, output and source. The depfile must be `depfileOf(output)`. */
export function compileFileArgs(compiler: Compiler, files: CompileFiles): string[] {
  return familyOf(compiler).files(files);
}

/** For yasm, which writes no depfile as it compiles: the end of a second command whose standard output is one. */
export function depfileScanArgs(compiler: Compiler, files: CompileFiles): string[] | undefined {
  return familyOf(compiler).scan?.(files);
}

/** Turns a compile into preprocessing, of a file with any suffix. These go right after the compiler's command. */
export function preprocessArgs({ language }: Compiler): string[] {
  return ['-E', '-P', language === 'cpp' ? '-xc++' : '-xc'];
}

export function sonameArgs(machine: Machine, soname: string): string[] {
  return machine.system === 'windows' || machine.system === 'cygwin' ? [] : linkerWords('-soname', soname);
}

/** `rpath` is the whole search path, with colons. */
export function rpathArgs(rpath: string): string[] {
  return rpath === '' ? [] : linkerWords('-rpath', rpath);
}

/** `-Wl,` would split a value at its commas. */
function linkerWords(flag: string, value: string): string[] {
  return value.includes(',') ? ['-Xlinker', flag, '-Xlinker', value] : [`-Wl,${flag},${value}`];
}

export function linkWholeArgs(archives: readonly string[]): string[] {
  return archives.length === 0 ? [] : ['-Wl,--whole-archive', ...archives, '-Wl,--no-whole-archive'];
}

/** What another language's linker needs for the objects of this compiler. */
export function standardLibraryLinkArgs({ standardLibrary }: Compiler): string[] {
  return standardLibrary ? [`-l${standardLibrary.name}`] : [];
}
