import { joinWords } from '../../host/shell-words.js';
import type { ProcessResult } from '../../host/host.js';

/** Preprocessed headers and the like would swamp the log. */
const LOGGED_OUTPUT_LIMIT = 8000;

function section(title: string, text: string): string[] {
  const omitted = text.length - LOGGED_OUTPUT_LIMIT;
  const shown = omitted > 0 ? `${text.slice(0, LOGGED_OUTPUT_LIMIT)}\n[${omitted} more characters]` : text.trimEnd();
  return shown === '' ? [] : [`${title}:`, shown];
}

/** The log's entry for a process. `origin` says where the answer came from, if not from running it alone. */
export function describeProcess(argv: readonly string[], result: ProcessResult, code = '', origin?: string): string {
  return [
    ...(origin === undefined ? [] : [origin]),
    `Command: ${joinWords(argv)}`,
    ...section('Code', code),
    ...section('Standard output', result.stdout),
    ...section('Standard error', result.startError ?? result.stderr),
    `Exit status: ${result.status}`,
    '-----------',
  ].join('\n');
}
