import { basename } from 'node:path';
import type { GeneratedList, GeneratorStep } from '../../graph/command-target.js';
import type { CommandWord, GeneratedListId } from '../../graph/inputs.js';
import { inPostOrder } from '../../graph/post-order.js';
import type { TargetBase } from '../../graph/target.js';
import type { Action } from '../action.js';
import type { Planner } from '../planner.js';
import { generatedOutputs } from './generated-outputs.js';
import { replacePlaceholders, stem } from './placeholders.js';
import { PlannedOutputs } from './planned-outputs.js';
import { blaming, neededFiles, preparing, rootPlaceholders, toProcesses, withSlashes } from './user-command.js';

export type ListOwner = TargetBase & { readonly privateDir: string };

function stepAction(planner: Planner, list: GeneratedList, step: GeneratorStep, owner: ListOwner): Action {
  const inPrivateDir = (path: string): string => planner.relative(`${owner.privateDir}/${path}`);
  const input = step.input.kind === 'private' ? inPrivateDir(step.input.path) : planner.relative(step.input.path);
  const outputs = step.outputs.map(inPrivateDir);
  const folders = step.folders.map(inPrivateDir);
  const depfile = step.depfile === undefined ? undefined : inPrivateDir(step.depfile);
  const values: Record<string, string | undefined> = {
    ...rootPlaceholders(planner, list.sourceDir),
    ...Object.fromEntries(outputs.map((output, index) => [`OUTPUT${index}`, output])),
    SOURCE_DIR: planner.relative(planner.graph.sourceDir),
    BUILD_DIR: planner.relative(owner.privateDir),
    INPUT: input,
    // With several outputs, Meson gives the input's name.
    OUTPUT: outputs.length === 1 ? outputs[0] : basename(input),
    PLAINNAME: basename(input),
    BASENAME: stem(input),
    DEPFILE: depfile,
  };
  const words = withSlashes(list.command).flatMap((word): readonly CommandWord[] => {
    if (word === '@EXTRA_ARGS@') return list.extraArgs;
    return [typeof word === 'string' ? replacePlaceholders(word, (name, index) => values[name + index]) : word];
  });
  const processes = toProcesses(planner, words, { env: list.env, stdout: list.capture ? outputs[0] : undefined });
  return {
    description: `Generating ${outputs.join(', ')}`,
    commands: preparing({ outputs, folders, depfile }, processes),
    inputs: [input],
    implicitInputs: neededFiles(planner, list),
    outputs,
    folders,
    depfile,
    mayKeepOutputs: true,
    target: owner.id,
  };
}

/** Makes a list's files in the private folder of a target, once, and gives their absolute paths. */
export function planGeneratedList(planner: Planner, listId: GeneratedListId, owner: ListOwner): string[] {
  const planned = PlannedOutputs.of(planner);
  const keyOf = (id: GeneratedListId): string => `${id} ${owner.privateDir}`;
  const isPlanned = (id: GeneratedListId): boolean => planned.lists.has(keyOf(id));
  for (const id of inPostOrder(listId, (each) => (isPlanned(each) ? [] : planner.generatedList(each).chained))) {
    if (isPlanned(id)) continue;
    planned.lists.add(keyOf(id));
    const list = planner.generatedList(id);
    for (const step of list.steps) {
      const action = blaming(list.span, () => stepAction(planner, list, step, owner));
      for (const output of action.outputs) planned.claim(output, list.span);
      planner.actions.push(action);
    }
  }
  return generatedOutputs(planner, listId).map((output) => `${owner.privateDir}/${output}`);
}
