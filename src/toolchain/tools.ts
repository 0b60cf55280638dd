// Which commands are the tools of a machine. Nothing here runs a process.

import { basename, resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Compiler, Language, Toolchain } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import { findOnPath } from '../host/search-path.js';
import type { MachineConfig } from '../options/machine-file.js';
import { familyOf } from './families/index.js';
import { LANGUAGES, LINK_PRIORITY } from './languages.js';

/** The caches that are used unasked, best first. */
const CACHES = ['sccache', 'ccache'];
const LAUNCHERS = [...CACHES, 'distcc', 'icecc'];

export interface ToolSource {
  readonly host: Host;
  readonly config: MachineConfig;
  /** Whether these are the host's tools in a cross build. */
  readonly isCross: boolean;
  /** Whether they build for a different kind of machine, so that this one's compilers would be wrong. */
  readonly isForeign: boolean;
}

export type CompilerCommand = Pick<Compiler, 'launcher' | 'command'>;

/** The command with a relative path made absolute, as it will run in other folders; `undefined` if it is missing. */
export function locate(host: Host, [program = '', ...args]: readonly string[]): string[] | undefined {
  if (findOnPath(host, program) === undefined) return undefined;
  return [program.includes('/') ? resolve(host.cwd, program) : program, ...args];
}

function configuredCompiler(host: Host, language: Language, words: readonly string[]): CompilerCommand {
  const split = words.findIndex((word, index) => !LAUNCHERS.includes(basename(word)) || index === words.length - 1);
  // A launcher only saves time, so one that is not installed is left out.
  const launcher = words.slice(0, split).flatMap((name) => findOnPath(host, name) ?? []);
  const command = locate(host, words.slice(split));
  if (command) return { launcher, command };
  const { displayName, variable } = LANGUAGES[language];
  throw new BuildError(`the ${displayName} compiler '${words[split] ?? ''}' was not found`, {
    notes: [`it is named by ${variable}, or by '${language}' under [binaries] in a machine file`],
  });
}

export function compilerCommand({ host, config, isForeign }: ToolSource, language: Language): CompilerCommand {
  if (config.properties.has(`${language}_stdlib`)) {
    throw new BuildError(`the machine file's property '${language}_stdlib' is not supported by kaon`, {
      notes: ['give the targets that library as a dependency, with -nostdinc and -nostdlib'],
    });
  }
  const configured = config.binary(language);
  if (configured) return configuredCompiler(host, language, configured);
  const { displayName, defaultCommands, variable } = LANGUAGES[language];
  const isCFamily = LINK_PRIORITY.includes(language);
  if (isForeign && (isCFamily || language === 'rust')) {
    throw new BuildError(`the cross file names no ${displayName} compiler`, {
      notes: [`add '${language}' to its [binaries] section`],
    });
  }
  const name = defaultCommands.find((candidate) => findOnPath(host, candidate) !== undefined);
  if (name === undefined) {
    throw new BuildError(`no ${displayName} compiler was found`, {
      notes: [`looked for ${defaultCommands.join(', ')} on PATH; install one, or name it with ${variable}`],
    });
  }
  const caches = isCFamily ? CACHES.flatMap((cache) => findOnPath(host, cache) ?? []) : [];
  return { launcher: caches.slice(0, 1), command: [name] };
}

/** What makes the compiler use the linker that `c_ld` or `CC_LD` names. */
export function linkerSelection({ config }: ToolSource, language: Language): string[] {
  const [linker] = config.binary(`${language}_ld`) ?? [];
  return linker === undefined ? [] : [`-fuse-ld=${linker}`];
}

/** The archiver of the compiler's own family comes first, as only that can index link-time objects. */
export function findArchiver({ host, config }: ToolSource, compiler: Compiler | undefined): Toolchain['archiver'] {
  const configured = config.binary('ar');
  const defaults = [...((compiler && familyOf(compiler).driver?.archivers(compiler)) ?? []), 'ar'];
  const candidates = configured ? [configured] : defaults.map((name) => [name]);
  const command = candidates.map((words) => locate(host, words)).find((words) => words !== undefined);
  if (command) return { command, flags: 'csrD', thinFlags: 'csrDT' };
  throw new BuildError('no archiver was found for static libraries', {
    notes: [`looked for ${candidates.map(([name]) => name).join(', ')}; name one with AR, or 'ar' in a machine file`],
  });
}
