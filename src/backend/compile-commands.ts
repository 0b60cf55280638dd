import { joinWords, quoteWord } from '../host/shell-words.js';
import type { Plan } from '../planner/action.js';

function jsonContent(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** The compilation database that editors and Clang's tools read. */
export function renderCompileCommands({ actions }: Plan, buildDir: string): string {
  const runs = new Map<readonly string[], string>();
  const written = (part: string | readonly string[]): string => {
    if (typeof part === 'string') return jsonContent(quoteWord(part));
    if (!runs.has(part)) runs.set(part, jsonContent(joinWords(part)));
    return runs.get(part) ?? '';
  };
  const directory = JSON.stringify(buildDir);
  const entries: string[] = [];
  for (const { compile, commands, inputs, outputs } of actions) {
    if (!compile) continue;
    const command = commands[0]?.argv
      .map(written)
      .filter((text) => text !== '')
      .join(' ');
    const files = `"file": ${JSON.stringify(inputs[0])},\n    "output": ${JSON.stringify(outputs[0])}`;
    entries.push(`\n  {\n    "directory": ${directory},\n    "command": "${command}",\n    ${files}\n  }`);
  }
  return `[${entries.join(',')}\n]\n`;
}
