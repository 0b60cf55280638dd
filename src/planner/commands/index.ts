import type { AliasTarget, CustomTarget, RunTarget } from '../../graph/command-target.js';
import type { Planner } from '../planner.js';
import { planCustomTarget } from './custom-target.js';
import { substituteCommand } from './placeholders.js';
import { PlannedOutputs } from './planned-outputs.js';
import { blaming, neededFiles, rootPlaceholders, toProcesses, withSlashes } from './user-command.js';

/** What a run or alias target is asked for by. As in Meson, its folder is no part of it. */
export function commandTargetName(planner: Planner, target: RunTarget | AliasTarget): string {
  const { subproject } = planner.project(target.project);
  return subproject === '' ? target.name : `${target.project}@@${target.name}`;
}

function planGroup(planner: Planner, target: RunTarget | AliasTarget, members: readonly string[]): void {
  const name = commandTargetName(planner, target);
  PlannedOutputs.of(planner).claim(name, target.span);
  planner.groups.push({ name, members });
}

function planRunTarget(planner: Planner, target: RunTarget): void {
  const named = rootPlaceholders(planner, target.sourceDir);
  const words = target.verbatim
    ? target.command
    : substituteCommand(withSlashes(target.command), { inputs: [], outputs: [], named });
  // No command makes this file, so it is never up to date, even when a folder has the target's name.
  const trigger = `meson-internal__${commandTargetName(planner, target).replaceAll('/', '@')}`;
  planGroup(planner, target, [trigger]);
  planner.actions.push({
    description: `Running ${target.name}`,
    commands: toProcesses(planner, words, { env: target.env }),
    inputs: [],
    implicitInputs: neededFiles(planner, target),
    outputs: [trigger],
    console: true,
    target: target.id,
  });
}

function planAliasTarget(planner: Planner, target: AliasTarget): void {
  const members = target.depends
    .map(planner.target)
    .flatMap((member) =>
      member.kind === 'run' || member.kind === 'alias'
        ? [commandTargetName(planner, member)]
        : member.outputs.map(planner.relative),
    );
  planGroup(planner, target, members);
}

export function planCommandTarget(planner: Planner, target: CustomTarget | RunTarget | AliasTarget): void {
  blaming(target.span, () => {
    if (target.kind === 'custom') planCustomTarget(planner, target);
    else if (target.kind === 'run') planRunTarget(planner, target);
    else planAliasTarget(planner, target);
  });
}
