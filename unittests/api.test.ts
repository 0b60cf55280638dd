import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { buildDeclarations } from '../scripts/bundling/declarations.js';
import { SUBCOMMANDS } from '../src/cli/subcommands/index.js';
import { REPOSITORY } from './support/sandbox.js';

// Only the bundler can load the script of the graph's page.
vi.mock('../src/runner/graph/html.js', () => ({}));

// `npm run api` writes both reports. A line that goes or changes breaks someone's program or script.

function describeCommand(path: string, command: Command): string[] {
  const choices = ({ argChoices }: { argChoices?: string[] }) => (argChoices ? ` (${argChoices.join(', ')})` : '');
  const operands = command.registeredArguments.map((operand) => {
    const name = `${operand.name()}${operand.variadic ? '...' : ''}`;
    return (operand.required ? `<${name}>` : `[${name}]`) + choices(operand);
  });
  return [
    [path, ...operands].join(' '),
    ...command.options.map((option) => `    ${option.flags}${choices(option)}`).sort(),
    ...command.commands.flatMap((inner) => describeCommand(`${path} ${inner.name()}`, inner)),
  ];
}

test('api/library.md has what the package exports, and none of the interpreter', { timeout: 300_000 }, async () => {
  const { report } = buildDeclarations();
  await expect(report).toMatchFileSnapshot(join(REPOSITORY, 'api/library.md'));
  expect(report).not.toMatch(/\b(?:BuiltinCall|Scope|Reporter|Journal|Tracer|RunningProcess)\b|^import /m);
});

test('api/command.txt has every subcommand and flag', async () => {
  const lines: string[] = [];
  for (const [name, { summary, load }] of Object.entries(SUBCOMMANDS).sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (!summary) continue;
    const command = new Command(name);
    (await load()).subcommand.define(command);
    lines.push(...describeCommand(`kaon ${name}`, command));
  }
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(join(REPOSITORY, 'api/command.txt'));
});
