import { BuildError, pointSpan } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';
import { readText } from '../../host/text.js';
import type { Program } from '../../parser/ast.js';
import { parse } from '../../parser/parse.js';

/** Reads and parses a build file, and throws its first syntax error. */
export function parseBuildFile(host: Host, path: string): { text: string; ast: Program } {
  const text = readText(host, path);
  if (text === undefined) throw new BuildError(`'${path}' does not exist`);
  const { ast, diagnostics } = parse(text, path);
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return { text, ast };
  throw new BuildError(error.message, { span: pointSpan(path, error.line ?? 1, error.column), notes: error.notes });
}
