// What options stand for on rustc's command line.

import type { Compiler, Machine } from '../../graph/toolchain.js';
import { RUSTC } from '../families/rustc.js';
import { assertionsDisabled, sanitizerArgs, type Setting } from '../flags.js';

/** Hands arguments through rustc to the C compiler that links. */
export function throughRustc(linkArgs: readonly string[]): string[] {
  return linkArgs.map((arg) => `-Clink-arg=${arg}`);
}

function ltoArgs(setting: Setting, canOptimize: boolean): string[] {
  if (setting('b_lto') !== true) return ['-C', 'embed-bitcode=no'];
  if (!canOptimize) return [];
  return ['-C', setting('b_lto_mode') === 'thin' ? 'lto=thin' : 'lto'];
}

/** `linksStatically` says that all the Rust code goes into this one output, which LTO needs. */
export function rustProfileArgs(
  compiler: Compiler,
  machine: Machine,
  setting: Setting,
  linksStatically: boolean,
): string[] {
  return [
    ...ltoArgs(setting, linksStatically),
    ...(setting('b_pgo') === 'generate' ? ['-C', 'profile-generate'] : []),
    ...(setting('b_pgo') === 'use' ? ['-C', 'profile-use=default.profdata'] : []),
    ...(setting('b_coverage') === true ? ['-C', 'instrument-coverage'] : []),
    ...['-C', `debug-assertions=${assertionsDisabled(setting) ? 'no' : 'yes'}`, '-C', 'overflow-checks=no'],
    ...RUSTC.warnings(String(setting('warning_level')), compiler),
    ...(setting('werror') === true ? RUSTC.werror : []),
    ...(RUSTC.optimization[String(setting('optimization'))] ?? []),
    ...(setting('debug') === true ? RUSTC.debug(machine) : []),
  ];
}

/** What the options ask of the C compiler that links for rustc, for the sake of the C code in the link. */
export function rustLinkOptionArgs(setting: Setting): string[] {
  return [
    ...(setting('werror') === true ? ['-Wl,--fatal-warnings'] : []),
    ...sanitizerArgs(setting, 'link'),
    ...(setting('b_coverage') === true ? ['--coverage'] : []),
  ];
}
