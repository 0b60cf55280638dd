import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import type { BuildPlan, BuildStep } from 'kaon-build';

/** Make has no escape for these in a file's name. */
const IMPOSSIBLE = /^~|[\p{Cc}%=;|*?[\]()\\]/u;

const PREAMBLE = `# Written from the meson.build files, for GNU Make 4.3 or later. Edits here are lost.

MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: .always

# A header or a build file that has been deleted counts as changed.
.DEFAULT: ; $(if $(filter $@,$(MAKECMDGOALS)),$(error there is no target '$@'))
`;

export function quote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

function names(paths: readonly string[]): string {
  const impossible = paths.find((path) => IMPOSSIBLE.test(path));
  if (impossible !== undefined) throw new Error(`a Makefile cannot name the file ${JSON.stringify(impossible)}`);
  return paths.map((path) => path.replace(/[ #:]/g, '\\$&').replaceAll('$', '$$$$')).join(' ');
}

function recipe(lines: readonly string[]): string {
  return lines.map((line) => `\t@${line.replaceAll('$', '$$$$')}\n`).join('');
}

/** Make does not notice a changed command, so each step depends on a file that holds its own. */
export function commandFile({ outputs }: BuildStep): string {
  return `make-commands/${createHash('sha1').update(outputs.join('\n')).digest('hex')}`;
}

function rule(step: BuildStep): string {
  const { description, command, outputs, orderOnlyInputs, depfile, alwaysRun, mayKeepOutputs } = step;
  const inputs = [...step.inputs, alwaysRun ? '.always' : commandFile(step)];
  const lines = [
    `printf '%s\\n' ${quote(description.replace(/[\n\r]/g, ' '))}`,
    `mkdir -p -- ${[...new Set(outputs.map(dirname))].map(quote).join(' ')}`,
    command,
    // An output that stayed older than its inputs would have Make run the step for ever.
    ...(mayKeepOutputs && !alwaysRun ? [`touch -c -- ${outputs.map(quote).join(' ')}`] : []),
  ];
  const headers = depfile === undefined ? '' : `-include ${names([depfile])}\n`;
  return `${names(outputs)} &: ${names(inputs)} | ${names(orderOnlyInputs)}\n${recipe(lines)}${headers}`;
}

/** `regenerate` is the shell command that writes the Makefile again. */
export function renderMakefile(plan: BuildPlan, regenerate: string): string {
  return [
    PREAMBLE,
    `.DEFAULT_GOAL := ${names([plan.defaultGroup])}\n`,
    ...plan.groups.map(({ name, members }) => `.PHONY: ${names([name])}\n${names([name])}: ${names(members)}\n`),
    ...plan.steps.map(rule),
    `.PHONY: clean\nclean:\n${recipe(plan.steps.map(({ outputs }) => `rm -rf -- ${outputs.map(quote).join(' ')}`))}`,
    `Makefile: ${names(plan.configureInputs)}\n${recipe(['echo Regenerating the Makefile', regenerate])}`,
  ].join('\n');
}
