import { BuildError } from '../../diagnostics/diagnostic.js';
import type { AliasTarget, RunTarget } from '../../graph/command-target.js';
import { assertNotReserved } from '../../graph/reserved-names.js';
import type { TargetBase } from '../../graph/target.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { str } from '../../values/types.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import { anyTarget, TargetObject } from '../files/target-object.js';
import type { Call } from '../module.js';
import { BothLibrariesObject } from '../targets/objects.js';
import { buildTimeCommand, commandList, dependsList, filesBehind, toArguments } from './command-words.js';
import { environmentValue } from './environment.js';
import { scriptVariables } from './setup-command.js';

export class RunTargetObject extends TargetObject<RunTarget> {
  readonly typeName = 'run_tgt';
}

export class AliasTargetObject extends TargetObject<AliasTarget> {
  readonly typeName = 'alias_tgt';
}

const RUN_TARGET = signature({
  doc: 'Declares a name that runs a command whenever it is built, with `MESON_SOURCE_ROOT`, `MESON_BUILD_ROOT` and `MESON_SUBDIR` set.',
  returns: 'run_tgt',
  positional: { name: str },
  keywords: {
    command: commandList.doc('It may contain `@SOURCE_ROOT@`, `@BUILD_ROOT@` and `@CURRENT_SOURCE_DIR@`.'),
    depends: dependsList,
    env: environmentValue.default([]).since('0.57.0'),
  },
});
const ALIAS_TARGET = signature({
  doc: 'Declares a name that builds these targets.',
  returns: 'alias_tgt',
  since: '0.52.0',
  positional: { name: str },
  rest: anyTarget,
  minRest: 1,
});

/** The arguments of `run_target()`, for a module that declares one. */
export interface RunTargetRequest extends Partial<Args<typeof RUN_TARGET>> {
  readonly name: string;
  readonly command: Args<typeof RUN_TARGET>['command'];
  /** No placeholder or backslash in the command is rewritten. */
  readonly verbatim?: boolean;
}

function namedTarget({ scope, build, span }: BuiltinCall, name: string): TargetBase {
  if (name.trim() === '') throw new BuildError('a target needs a name', { argument: 0 });
  // Whichever folder declares it, its name stands at the top of the build folder.
  if (/[\n\r\0]/.test(name)) throw new BuildError('the name must not contain a line break or a NUL', { argument: 0 });
  if (scope.place.subproject === '') assertNotReserved(name);
  const { sourceDir, buildDir, place } = scope;
  const id = build.graph.targetId(buildDir, name, 'run');
  return { id, span, name, project: place.id, sourceDir, buildDir, outputs: [], buildByDefault: false };
}

export function addRunTarget(moduleCall: Call, request: RunTargetRequest): RunTargetObject {
  const call = asBuiltinCall(moduleCall);
  const command = buildTimeCommand(call, request.command);
  const target = call.build.graph.addTarget<RunTarget>({
    ...namedTarget(call, request.name),
    kind: 'run',
    command: toArguments(command),
    depends: filesBehind([...command, ...(request.depends ?? [])]),
    env: [...(request.env ?? []), ...scriptVariables(call)],
    verbatim: request.verbatim,
  });
  return new RunTargetObject(target);
}

export function addAliasTarget(moduleCall: Call, name: string, members: readonly TargetObject[]): AliasTargetObject {
  const call = asBuiltinCall(moduleCall);
  const depends = members.flatMap((member) =>
    member instanceof BothLibrariesObject ? [member.sharedHalf.id, member.staticHalf.id] : [member.node.id],
  );
  return new AliasTargetObject(call.build.graph.addTarget({ ...namedTarget(call, name), kind: 'alias', depends }));
}

export class RunTargetFunctions {
  @typedKwargs(RUN_TARGET)
  runTarget(call: BuiltinCall, args: Args<typeof RUN_TARGET>): RunTargetObject {
    return addRunTarget(call, args);
  }

  @typedKwargs(ALIAS_TARGET)
  aliasTarget(call: BuiltinCall, { name, rest }: Args<typeof ALIAS_TARGET>): AliasTargetObject {
    if (rest.some((member) => member instanceof RunTargetObject)) {
      call.usesNewFeature('an alias for a run target', '0.60.0');
    }
    return addAliasTarget(call, name, rest);
  }
}
