import { delimiter } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Environment, ProcessResult } from '../host/host.js';
import { splitWords } from '../host/shell-words.js';
import { firstFound, Miss, type Attempt, type Outcome, type Search } from './finder.js';
import { resolveLinkArgs } from './pkg-config-libraries.js';
import type { System } from './system.js';

function environmentFor(system: System, onlyFolder: string | undefined): Environment {
  const [sysroot] = system.property('sys_root');
  const libdirs = onlyFolder === undefined ? system.property('pkg_config_libdir') : [onlyFolder];
  return {
    PKG_CONFIG_PATH: onlyFolder ?? system.listOption('pkg_config_path').join(delimiter),
    ...(sysroot === undefined ? {} : { PKG_CONFIG_SYSROOT_DIR: sysroot }),
    ...(libdirs.length === 0 ? {} : { PKG_CONFIG_LIBDIR: libdirs.join(delimiter) }),
  };
}

function complaint({ stderr, startError }: ProcessResult): string {
  return startError ?? stderr.trim().split('\n').at(-1) ?? '';
}

/** The pkg-config of one machine, as it is set up now. */
class PkgConfig {
  private readonly env: Environment;

  constructor(
    private readonly system: System,
    private readonly command: readonly string[],
    onlyFolder: string | undefined,
  ) {
    this.env = environmentFor(system, onlyFolder);
  }

  private ask(...args: string[]): ProcessResult {
    return this.system.ask([...this.command, ...args], this.env);
  }

  find(search: Search, name: string): Outcome {
    const version = this.ask('--modversion', name);
    if (version.status !== 0) return new Miss(this.whyMissing(name, version));
    const command = [...this.command, ...(search.request.static ? ['--static'] : [])];
    const answers = this.system.askAll([
      { argv: [...command, '--cflags', name], env: this.env },
      { argv: [...command, '--libs', name], env: { ...this.env, PKG_CONFIG_ALLOW_SYSTEM_LIBS: '1' } },
    ]);
    const failed = answers.find(({ status }) => status !== 0);
    if (failed) return new Miss(`${name}.pc cannot be used: ${complaint(failed)}`);
    const [compileArgs = [], libs = []] = answers.map(({ stdout }) => splitWords(stdout));
    return {
      name,
      version: version.stdout.trim(),
      compileArgs,
      linkArgs: resolveLinkArgs(search, libs),
      readVariable: (variable, definitions) => this.variable(name, variable, definitions),
    };
  }

  private whyMissing(name: string, result: ProcessResult): string {
    if (result.startError !== undefined || / required by '(?!virtual:world)/.test(result.stderr)) {
      return `${name}.pc cannot be used: ${complaint(result)}`;
    }
    const extra = this.system.listOption('pkg_config_path');
    const usual = this.env['PKG_CONFIG_LIBDIR'] ?? this.system.host.env['PKG_CONFIG_LIBDIR'] ?? 'its usual folders';
    return `there is no usable ${name}.pc in ${[...extra, usual].join(', ')}`;
  }

  private variable(name: string, variable: string, definitions: readonly string[]): string | undefined {
    const defines = definitions.map((definition) => `--define-variable=${definition}`);
    const result = this.ask(...defines, `--variable=${variable}`, name);
    if (result.status !== 0) {
      throw new BuildError(`pkg-config cannot read the variable '${variable}' of '${name}': ${complaint(result)}`);
    }
    const value = result.stdout.trim();
    // An empty variable and a missing one print the same.
    return value !== '' || this.ask('--print-variables', name).stdout.split('\n').includes(variable)
      ? value
      : undefined;
  }
}

/** With `onlyFolder`, no other folder's `.pc` files count. */
export function findPkgConfigPackage(search: Search, name: string, onlyFolder?: string): Outcome {
  const { system } = search;
  const [command] = system.commandsFor('pkg-config', ['pkg-config', 'pkgconf']);
  return command
    ? new PkgConfig(system, command, onlyFolder).find(search, name)
    : new Miss(system.missingTool('pkg-config'));
}

/** Asks pkg-config for the first of these packages that it has, or else for the one that the request names. */
export function pkgConfigPackage(...names: readonly string[]): Attempt {
  return {
    method: 'pkg-config',
    find: (search) =>
      firstFound(names.length > 0 ? names : [search.request.name], (name) => findPkgConfigPackage(search, name)),
  };
}
