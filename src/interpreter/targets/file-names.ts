import { basename } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { BuildTargetKind, LibraryAlias } from '../../graph/build-target.js';
import type { Crate } from '../../graph/crate.js';
import type { Machine } from '../../graph/toolchain.js';
import type { TargetArgs } from './keywords.js';

export interface FileNames {
  readonly file: string;
  readonly soname?: string;
  readonly aliases: readonly LibraryAlias[];
}

const SYSTEMS_WITHOUT_ELF = ['windows', 'cygwin', 'darwin', 'ios', 'tvos'];

function sharedLibraryNames(base: string, { version, soversion }: TargetArgs, isPlainSuffix: boolean): FileNames {
  const major = soversion || version?.split('.')[0];
  if (major === undefined) return { file: base, soname: base, aliases: [] };
  const [file, soname] = [`${base}.${version ?? major}`, `${base}.${major}`];
  const aliases = [...(soname === file ? [] : [{ name: soname, pointsTo: file }]), { name: base, pointsTo: soname }];
  return { file, soname, aliases: isPlainSuffix ? aliases : [] };
}

/** The name of a target's output, and the other names that a shared library goes by. */
export function fileNames(kind: BuildTargetKind, args: TargetArgs, { system }: Machine, crate?: Crate): FileNames {
  // rustc finds the crates that are used indirectly by the start of their files' names.
  const isOneOfSeveral = crate?.metadata !== undefined && ['rlib', 'dylib', 'proc-macro'].includes(crate.type);
  const name = isOneOfSeveral && kind !== 'executable' ? `${crate.name}-${crate.metadata}` : basename(args.name);
  if (kind === 'executable') {
    const suffix = args.name_suffix ?? (system === 'windows' || system === 'cygwin' ? 'exe' : '');
    return { file: `${name}${suffix && '.'}${suffix}`, aliases: [] };
  }
  const suffix = args.name_suffix ?? (kind !== 'static_library' ? 'so' : crate?.type === 'rlib' ? 'rlib' : 'a');
  const file = `${args.name_prefix ?? 'lib'}${name}.${suffix}`;
  if (kind === 'static_library') return { file, aliases: [] };
  if (SYSTEMS_WITHOUT_ELF.includes(system)) {
    throw new BuildError(`shared libraries for ${system} are not supported`, {
      notes: ['build a static one, as with -Ddefault_library=static'],
    });
  }
  if (kind === 'shared_module') return { file, aliases: [] };
  // Android's loader knows no versioned names.
  return system === 'android' ? { file, soname: file, aliases: [] } : sharedLibraryNames(file, args, suffix === 'so');
}
