import { BuildError } from '../../diagnostics/diagnostic.js';
import type { CustomTarget } from '../../graph/command-target.js';
import type { CommandWord } from '../../graph/inputs.js';
import { objectPaths } from '../objects.js';
import type { Planner } from '../planner.js';
import { planGeneratedList } from './generated-list.js';
import { substituteCommand } from './placeholders.js';
import { neededFiles, preparing, rootPlaceholders, toProcesses, withSlashes } from './user-command.js';

function planInputs(planner: Planner, target: CustomTarget): string[] {
  const paths = target.inputs.flatMap((input) => {
    if (input.kind === 'generated') return planGeneratedList(planner, input.list, target);
    return input.kind === 'objects' ? objectPaths(planner, input) : [input.path];
  });
  return paths.map(planner.relative);
}

function mentions({ command, verbatim }: CustomTarget, placeholder: string): boolean {
  return !verbatim && command.some((word) => typeof word === 'string' && word.includes(placeholder));
}

export function planCustomTarget(planner: Planner, target: CustomTarget): void {
  const inputs = planInputs(planner, target);
  if (target.command.length === 0) return;
  const outputs = target.outputs.map(planner.relative);
  const depfile = target.depfile === undefined ? undefined : planner.relative(target.depfile);
  if (depfile === undefined && mentions(target, '@DEPFILE@')) {
    throw new BuildError(`@DEPFILE@ is used, but '${target.name}' has no depfile keyword argument`);
  }

  const privateDir = planner.relative(target.privateDir);
  const named = {
    ...rootPlaceholders(planner, target.sourceDir),
    OUTDIR: planner.relative(target.outputDir),
    PRIVATE_DIR: privateDir,
    DEPFILE: depfile,
  };
  const words: readonly CommandWord[] = target.verbatim
    ? target.command
    : substituteCommand(withSlashes(target.command), { inputs, outputs, named });
  const processes = toProcesses(planner, words, {
    env: target.env,
    stdin: target.feed ? inputs[0] : undefined,
    stdout: target.capture ? outputs[0] : undefined,
  });
  const folders = target.folders.map(planner.relative);
  const scratch = mentions(target, '@PRIVATE_DIR@') ? [privateDir] : [];
  planner.actions.push({
    description: target.description ?? `Generating ${outputs.join(', ')}`,
    commands: preparing({ outputs, folders, depfile, scratch }, processes),
    inputs,
    implicitInputs: neededFiles(planner, target),
    outputs,
    depfile,
    mayKeepOutputs: true,
    alwaysRun: target.alwaysStale,
    console: target.console,
    target: target.id,
  });
}
