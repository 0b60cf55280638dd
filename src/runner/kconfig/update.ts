import { resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { readInputLine } from '../../host/standard-input.js';
import { changedAssignments, parseAssignments } from '../../kconfig/assignments.js';
import { Configuration } from '../../kconfig/configuration.js';
import { askAboutNewOptions } from '../../kconfig/questions.js';
import { recordPath, serializeRecord } from '../../kconfig/record.js';
import { forcedSymbols, unknownSymbols, unmetWishes } from '../../kconfig/review.js';
import { GENERATED_NOTICE, renderConfig, renderMinimalConfig } from '../../kconfig/write.js';
import type { RunContext } from '../output.js';
import { assertOrdinaryFile, type Workspace } from './workspace.js';

export function olddefconfig({ output }: RunContext, workspace: Workspace, strict: boolean): number {
  const { prefix } = workspace.recipe;
  const tree = workspace.parse();
  const { text, assignments } = workspace.read();
  const configuration = new Configuration(tree, assignments);
  // A whole .config also records what nobody asked for: what is off, and what has no prompt.
  const asked = text.includes(GENERATED_NOTICE)
    ? assignments.filter((line) => {
        const entries = tree.symbols.get(line.name)?.entries ?? [];
        return line.text !== undefined && (entries.length === 0 || entries.some(({ prompt }) => prompt !== undefined));
      })
    : assignments;
  const faults = [...unknownSymbols(configuration, asked, prefix), ...unmetWishes(configuration, asked, prefix)];
  for (const warning of [...faults, ...forcedSymbols(configuration, prefix)]) output.diagnostic(warning);
  if (strict && faults.length > 0)
    throw new BuildError(`${workspace.configPath} is left as it was, because of the warnings`);
  workspace.write(renderConfig(configuration, prefix));
  return 0;
}

export function oldconfig({ host, output }: RunContext, workspace: Workspace): number {
  const { record, recipe, folder } = workspace;
  const unanswered = new Set(record?.unanswered);
  const { assignments } = workspace.read();
  const written = parseAssignments(record?.written ?? '', workspace.configPath, recipe.prefix);
  for (const { name } of changedAssignments(written, assignments)) unanswered.delete(name);
  const given = assignments.filter(({ name }) => !unanswered.has(name));
  const configuration = askAboutNewOptions(workspace.parse(), given, {
    ask(question) {
      output.write(question);
      const answer = readInputLine();
      if (answer === undefined) output.line();
      return answer ?? '';
    },
    say: (text) => output.line(text),
  });
  workspace.write(renderConfig(configuration, recipe.prefix));
  if (record) host.writeFile(recordPath(folder), serializeRecord({ ...record, unanswered: [] }));
  return 0;
}

export function savedefconfig({ host, output }: RunContext, workspace: Workspace, name: string | undefined): number {
  const path = name === undefined ? resolve(workspace.folder, 'defconfig') : resolve(host.cwd, name);
  assertOrdinaryFile(host, path);
  host.writeFile(path, renderMinimalConfig(workspace.resolve(), workspace.recipe.prefix));
  output.line(`Wrote ${path}`);
  return 0;
}
