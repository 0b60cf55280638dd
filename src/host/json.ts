import { assertDepth, MAX_DEPTH } from '../diagnostics/depth.js';
import { BuildError } from '../diagnostics/diagnostic.js';
import { typographicCause } from '../diagnostics/typography.js';
import { spanAt } from './text.js';

/** A string, a bracket, or what people write in JSON although it is not allowed. */
const LANDMARK = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[[\]{}]|,(?=\s*[\]}])|\/[/*]|[#']|[^\0-\x7f]/g;
const SLIPS: Readonly<Record<string, string>> = {
  ',': 'a comma must not come last',
  "'": 'a string must be in double quotes',
  ...Object.fromEntries(['//', '/*', '#'].map((start) => [start, 'JSON has no comments'])),
};

/** The engine's own errors name no cause, and often no place. */
function checkLandmarks(text: string, file: string): void {
  let depth = 0;
  for (const { 0: found, index } of text.matchAll(LANDMARK)) {
    if (found === '[' || found === '{') {
      if (++depth > MAX_DEPTH) assertDepth(depth, 'arrays and objects', { span: spanAt(file, text, index) });
    } else if (found === ']' || found === '}') depth--;
    else if (!found.startsWith('"')) {
      const cause = SLIPS[found] ?? typographicCause(found) ?? `'${found}' can stand only in a string`;
      throw new BuildError(`invalid JSON: ${cause}`, { span: spanAt(file, text, index) });
    }
  }
}

/** Parses JSON that a person may have written. */
export function parseJson(text: string, file: string): unknown {
  checkLandmarks(text, file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1] ?? (message.includes('end of JSON') ? text.length : 0);
    const cause = message.replace(/(?: in JSON)? at position[^]*|, (?:\.{3})?"[^]*/, '');
    throw new BuildError(`invalid JSON: ${cause.charAt(0).toLowerCase()}${cause.slice(1)}`, {
      span: spanAt(file, text, Number(position)),
    });
  }
}
