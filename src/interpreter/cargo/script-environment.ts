import { delimiter } from 'node:path';
import { buildScriptEnvironment, type Unit } from '../../cargo/index.js';
import type { MachineRole } from '../../graph/toolchain.js';
import { joinWords } from '../../host/shell-words.js';
import type { Scope } from '../scope.js';
import { generalArguments } from './platforms.js';
import type { ChosenProfile } from './profile.js';
import type { Selection } from './selection.js';

type Variables = Record<string, string>;

function listOption(scope: Scope, name: string, machine: MachineRole): readonly string[] {
  const value = scope.option(name, machine);
  return typeof value === 'object' ? value : [];
}

/** What the `cc` crate reads. */
function compilerVariables(scope: Scope, machine: MachineRole, fallback = 'cc'): Variables {
  const { toolchains, machineConfig, globalArguments } = scope.build;
  const variables: Variables = {};
  // A compiler that no project has asked for is not detected, as that would only slow setup down.
  const named = (language: 'c' | 'cpp'): readonly string[] | undefined =>
    toolchains.compiler(language, machine)?.command ?? machineConfig[machine].binary(language);
  const commands = {
    c: named('c') ?? (scope.build.isCross && machine === 'host' ? undefined : [fallback]),
    cpp: named('cpp'),
  };
  for (const [language, tool, flags] of [
    ['c', 'CC', 'CFLAGS'],
    ['cpp', 'CXX', 'CXXFLAGS'],
  ] as const) {
    const command = commands[language];
    if (!command) continue;
    variables[tool] = command.join(' ');
    const words = [
      ...listOption(scope, `${language}_args`, machine),
      ...(globalArguments.added[machine].compile[language] ?? []),
    ];
    if (words.length > 0) variables[flags] = words.join(' ');
    if (!words.some((word) => /\s/.test(word))) continue;
    Object.assign(variables, { [flags]: joinWords(words), CC_SHELL_ESCAPED_FLAGS: '1' });
  }
  const archiver = machineConfig[machine].binary('ar');
  return archiver ? { ...variables, AR: archiver.join(' ') } : variables;
}

/** What the `pkg-config` crate reads. */
function pkgConfigVariables(scope: Scope, machine: MachineRole): Variables {
  const config = scope.build.machineConfig[machine];
  const property = (name: string): string => [config.properties.get(name) ?? []].flat().join(delimiter);
  const variables = {
    PKG_CONFIG: config.binary('pkg-config')?.[0] ?? '',
    PKG_CONFIG_PATH: listOption(scope, 'pkg_config_path', machine).join(delimiter),
    PKG_CONFIG_LIBDIR: property('pkg_config_libdir'),
    PKG_CONFIG_SYSROOT_DIR: property('sys_root'),
  };
  return Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== ''));
}

/** What Cargo would tell a build script, and the tools of the machine that its crate is built for. */
export function scriptEnvironment(
  scope: Scope,
  unit: Unit,
  profile: ChosenProfile,
  { platforms, workspace }: Selection,
): Variables {
  const { toolchains, host, isCross } = scope.build;
  const { side } = unit;
  const { command, rust } = toolchains.require('rust', side);
  const [rustc = 'rustc', ...words] = command;
  const flags = words.filter((word, index) => !/^--target(=|$)/.test(word) && words[index - 1] !== '--target');
  const compilers = compilerVariables(scope, side, workspace.environment['CC']);
  const isForeign = isCross && side === 'host';
  const forBuild = isForeign ? Object.entries(compilerVariables(scope, 'build')) : [];
  const linker = isForeign ? words.map((word) => /^(?:-C)?linker=(.*)/.exec(word)?.[1]).findLast(Boolean) : undefined;
  return {
    ...buildScriptEnvironment(unit, platforms[side].cfg, profile.debugAssertions),
    TARGET: platforms[side].triple,
    HOST: platforms.build.triple,
    NUM_JOBS: String(host.cpuCount),
    OPT_LEVEL: profile.optLevel,
    DEBUG: String(profile.debug !== '0'),
    PROFILE: profile.family,
    RUSTC: rust?.rustc?.[0] ?? rustc,
    RUSTDOC: rust?.rustdoc?.[0] ?? 'rustdoc',
    CARGO_ENCODED_RUSTFLAGS: [...flags, ...workspace.rustFlags(platforms[side]), ...generalArguments(scope, side)].join(
      '\x1f',
    ),
    ...(linker !== undefined && { RUSTC_LINKER: linker }),
    ...compilers,
    // With one triple for both machines, the crate would take these in place of the host's.
    ...(platforms.host.triple !== platforms.build.triple &&
      Object.fromEntries(forBuild.map(([name, value]) => [`HOST_${name}`, value]))),
    ...pkgConfigVariables(scope, side),
  };
}
