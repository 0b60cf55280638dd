import { parseCfgOutput, type Platform, type Side, type Workspace } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { joinWords } from '../../host/shell-words.js';
import type { Scope } from '../scope.js';

/** The arguments that build files and options give every crate, as `RUSTFLAGS` does under Cargo. */
export function generalArguments(scope: Scope, side: Side): string[] {
  const option = scope.option('rust_args', side);
  return [...addedArguments(scope, side), ...(typeof option === 'object' ? option : [])];
}

function addedArguments(scope: Scope, side: Side): string[] {
  const machine = scope.machineFor(side === 'build');
  return [scope.arguments, scope.build.globalArguments].flatMap(({ added }) => added[machine].compile['rust'] ?? []);
}

/** A machine as rustc describes it under the flags that all crates get, which may set a `cfg` or a target feature. */
export function platformOf(scope: Scope, workspace: Workspace, side: Side): Platform {
  const { host, toolchains } = scope.build;
  const { rust, command } = toolchains.require('rust', side);
  const triple = rust?.triple ?? '';
  const describe = (flags: readonly string[]): Platform => {
    const argv = [...(rust?.rustc ?? command), ...generalArguments(scope, side), ...flags, '--print=cfg'];
    const { status, stdout, stderr } = host.run({ argv });
    if (status !== 0) throw new BuildError(`'${joinWords(argv)}' failed`, { notes: [stderr.trim()] });
    return { triple, cfg: parseCfgOutput(stdout) };
  };
  const plain = { triple, cfg: parseCfgOutput(rust?.cfg.join('\n') ?? '') };
  const flags = workspace.rustFlags(plain);
  if (flags.length + addedArguments(scope, side).length === 0) return plain;
  // A `cfg` that the flags set may select more flags. Cargo too looks only once more.
  const first = describe(flags);
  const more = workspace.rustFlags(first);
  return more.join('\0') === flags.join('\0') ? first : describe(more);
}
