// What rustc, clippy and rustdoc are all told about a crate.

import type { EnvironmentChange } from '../../graph/inputs.js';
import { RUSTC } from '../../toolchain/families/rustc.js';
import { listSetting } from '../../toolchain/flags.js';
import { rustProfileArgs } from '../../toolchain/rust/flags.js';
import type { Argv, Command } from '../action.js';
import type { Extern, Inheritance } from './externs.js';
import type { CrateContext } from './sources.js';

export interface Invocation {
  readonly context: CrateContext;
  /** The absolute path of the root module. */
  readonly root: string;
  readonly externs: readonly Extern[];
  /** All arguments but for colour, the crate's late ones, linking, the outputs and the root. */
  readonly args: readonly string[];
  /** What must be up to date, besides the root and what is only linked. */
  readonly inputs: readonly string[];
}

/** Runs a command with the variables that the lines of the file `$0` give. */
const WITH_VARIABLES = `IFS=$(printf '\\n_'); IFS=\${IFS%_}; set -f; variables=$(cat -- "$0") && exec env -- $variables "$@"`;

function profileArgs(context: CrateContext): readonly string[] {
  const { target, toolchain, setting } = context;
  const { type, profileArgs: given, dynamicStd } = target.crate;
  const linksStatically = !dynamicStd && ['bin', 'staticlib', 'cdylib'].includes(type);
  return given ?? rustProfileArgs(context.compiler('rust'), toolchain.machine, setting, linksStatically);
}

export function crateArguments(context: CrateContext, externs: readonly Extern[], below: Inheritance): string[] {
  const { planner, target, setting } = context;
  const { name, type, edition, capLints, metadata, harness } = target.crate;
  const cfg = target.dependencies.flatMap((id) => planner.dependency(id).rustCfg ?? []);
  // In Meson, `extern crate` also finds a crate that is used only indirectly.
  const kind = metadata === undefined ? '' : 'dependency=';
  return [
    ...['--crate-name', name],
    ...(harness ? ['--test'] : ['--crate-type', type]),
    ...(edition === undefined ? RUSTC.languageOptions(setting, context.compiler('rust')) : [`--edition=${edition}`]),
    ...(capLints ? ['--cap-lints', capLints] : []),
    ...profileArgs(context),
    ...context.addedArguments('compile', 'rust').flat(),
    ...listSetting(setting, 'rust_args'),
    ...cfg.flatMap((each) => ['--cfg', each]),
    ...['-C', `metadata=${metadata ?? target.id}`],
    ...(target.languageArgs.rust ?? []),
    ...(type === 'proc-macro' ? ['--extern', 'proc_macro'] : []),
    ...externs.flatMap((extern) => ['--extern', `${extern.name}=${planner.relative(extern.path)}`]),
    ...[...below.folders].map((folder) => `-L${kind}${planner.relative(folder)}`),
    ...[...below.argumentFiles].map((file) => `@${planner.relative(file)}`),
  ];
}

export function colorArgs({ setting }: CrateContext): string[] {
  return [`--color=${String(setting('b_colorout') ?? 'always')}`];
}

export function lateArgs({ planner, target }: CrateContext): string[] {
  const file = target.crate.late?.args;
  return file ? [`@${planner.relative(file.path)}`] : [];
}

/** The command, with the crate's variables. The first part of `argv` is the program. */
export function inCrateEnvironment({ planner, target }: CrateContext, argv: Argv): Command {
  const { env = {}, late } = target.crate;
  const names = Object.keys(env);
  const changes = names.map((name): EnvironmentChange => ({
    method: 'set',
    name,
    values: [env[name] ?? ''],
    separator: '',
  }));
  const behind = (words: readonly string[]): Command => ({
    argv: [...words, ...argv],
    env: changes,
    responseFileAfter: words.length + argv.slice(0, 1).flat().length,
    responseFileSyntax: 'lines',
  });
  if (!late?.env) return behind([]);
  // A shell may drop a variable such as `CARGO_BIN_EXE_my-app`, so those are set again after it.
  const fragile = names.filter((name) => /\W/.test(name)).map((name) => `${name}=${env[name]}`);
  return behind(['sh', '-c', WITH_VARIABLES, planner.relative(late.env.path), ...fragile]);
}
