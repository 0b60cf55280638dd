import { join } from 'node:path';
import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';
import { parseBuildFile } from '../introspect/build-file.js';

function offsetOf(text: string, line: number, column: number): number {
  return text.split('\n', line - 1).reduce((offset, earlier) => offset + earlier.length + 1, column);
}

function replaceSpan(text: string, { line, column, endLine, endColumn }: Span, replacement: string): string {
  return text.slice(0, offsetOf(text, line, column)) + replacement + text.slice(offsetOf(text, endLine, endColumn));
}

/** Writes a version into `project()`, as a dist script does for one that came from version control. */
export function setProjectVersion(host: Host, sourceDir: string, version: string): void {
  const path = join(sourceDir, 'meson.build');
  const { text, ast } = parseBuildFile(host, path);
  const [call] = ast.statements;
  const last = call?.kind === 'call' && call.callee.name === 'project' ? call.positional.at(-1) : undefined;
  if (call?.kind !== 'call' || !last) throw new BuildError(`'${path}' does not start with project()`);

  const literal = `'${version.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;
  const present = call.keywords.find(({ key }) => key.name === 'version')?.value.span;
  const afterLast = { ...last.span, line: last.span.endLine, column: last.span.endColumn };
  const edited = present ? replaceSpan(text, present, literal) : replaceSpan(text, afterLast, `, version: ${literal}`);
  host.writeFile(path, edited, { mode: host.status(path)?.mode });
}
