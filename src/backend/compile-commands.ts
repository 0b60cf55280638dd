import { ByteWriter } from '../host/byte-writer.js';
import { quoteWord } from '../host/shell-words.js';
import type { Action } from '../planner/action.js';

/** A word as it stands in a command inside a JSON string. */
function jsonWord(word: string): string {
  const quoted = quoteWord(word);
  return quoted === word ? word : JSON.stringify(quoted).slice(1, -1);
}

/** The compilation database that editors and Clang's tools read. */
export class CompileDatabase {
  private readonly file = new ByteWriter();
  private readonly start: string;
  private separator = '';

  constructor(buildDir: string) {
    this.start = `\n  {\n    "directory": ${JSON.stringify(buildDir)},\n    "command": "`;
    this.file.write('[');
  }

  add(actions: readonly Action[]): void {
    const runs = new Map<readonly string[], string>();
    const jsonRun = (words: readonly string[]): string => {
      let text = runs.get(words);
      if (text === undefined) runs.set(words, (text = words.map(jsonWord).join(' ')));
      return text;
    };
    for (const { compile, commands, inputs, outputs } of actions) {
      if (!compile) continue;
      let command = '';
      for (const part of commands[0]?.argv ?? []) {
        const text = typeof part === 'string' ? jsonWord(part) : jsonRun(part);
        if (text !== '') command = command === '' ? text : `${command} ${text}`;
      }
      const files = `"file": ${JSON.stringify(inputs[0])},\n    "output": ${JSON.stringify(outputs[0])}`;
      this.file.write(`${this.separator}${this.start}${command}",\n    ${files}\n  }`);
      this.separator = ',';
    }
  }

  finish(): Uint8Array {
    this.file.write('\n]\n');
    return this.file.finish();
  }
}
