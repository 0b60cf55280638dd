import { compilePythonRegex } from '../../values/python-regex.js';
import type { ExpectedLine } from './spec.js';

function matcher({ line, isPattern }: ExpectedLine): (actual: string) => boolean {
  if (!isPattern) return (actual) => actual === line;
  const pattern = compilePythonRegex(line);
  return (actual) => actual.search(pattern) === 0;
}

/** How the output falls short: the expected lines must come in order, and a counted one exactly that often. */
export function checkOutput(expected: readonly ExpectedLine[], lines: readonly string[]): string[] {
  const problems: string[] = [];
  let next = 0;
  for (const item of expected) {
    const matches = matcher(item);
    const places = lines.flatMap((line, index) => (matches(line) ? [index] : []));
    const place = places.find((index) => index >= next);
    if (item.count !== undefined && item.count !== places.length) {
      problems.push(`expected ${item.count} times, but seen ${places.length} times: ${item.line}`);
    } else if (place !== undefined) next = place + 1;
    else if (item.count !== 0) problems.push(`${places.length > 0 ? 'out of order' : 'not seen'}: ${item.line}`);
  }
  return problems;
}
