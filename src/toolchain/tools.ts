// Which commands are the tools of a machine. Nothing here runs a process.

import { resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Compiler, Language, Toolchain } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import { findOnPath } from '../host/search-path.js';
import type { MachineConfig } from '../options/machine-file.js';
import { familyOf } from './families/index.js';
import { LANGUAGES, LINK_PRIORITY } from './languages.js';
import { defaultCache, splitLaunchers, unmask } from './launchers.js';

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

function defaultCompiler({ host, isForeign }: ToolSource, language: Language): string {
  const { displayName, defaultCommands, variable } = LANGUAGES[language];
  if (isForeign && (LINK_PRIORITY.includes(language) || language === 'rust')) {
    throw new BuildError(`the cross file names no ${displayName} compiler`, {
      notes: [`add '${language}' to its [binaries] section`],
    });
  }
  const name = defaultCommands.find((candidate) => findOnPath(host, candidate) !== undefined);
  if (name !== undefined) return name;
  throw new BuildError(`no ${displayName} compiler was found`, {
    notes: [`looked for ${defaultCommands.join(', ')} on PATH; install one, or name it with ${variable}`],
  });
}

/** The launcher of a compiler whose command has none. */
function impliedLauncher({ host, config }: ToolSource, language: Language): readonly string[] {
  if (language === 'rust') {
    const [wrapper, ...args] = config.binary('rust_wrapper') ?? [];
    const path = wrapper && findOnPath(host, wrapper);
    return path ? [path, ...args] : [];
  }
  return LINK_PRIORITY.includes(language) && !config.binary(language) ? defaultCache(host) : [];
}

export function compilerCommand(source: ToolSource, language: Language): CompilerCommand {
  const { host, config } = source;
  if (config.properties.has(`${language}_stdlib`)) {
    throw new BuildError(`the machine file's property '${language}_stdlib' is not supported by kaon`, {
      notes: ['give the targets that library as a dependency, with -nostdinc and -nostdlib'],
    });
  }
  const given = splitLaunchers(host, config.binary(language) ?? []);
  // `CC=distcc` names a launcher alone.
  const isNamed = given.command[0]?.startsWith('-') === false;
  const words = isNamed ? given.command : [defaultCompiler(source, language), ...given.command];
  const { launcher, command: unmasked } = unmask(host, { ...given, command: words });
  const command = locate(host, unmasked);
  if (command) return { launcher: launcher.length > 0 ? launcher : impliedLauncher(source, language), command };
  const { displayName, variable } = LANGUAGES[language];
  throw new BuildError(`the ${displayName} compiler '${words[0]}' was not found`, {
    notes: [
      unmasked.length === 0
        ? 'the only program of that name is a link to a launcher'
        : `it is named by ${variable}, or by '${language}' under [binaries] in a machine file`,
    ],
  });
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
