import { join } from 'node:path';
import type { Dependency } from '../../src/graph/dependency.js';
import { NodeHost } from '../../src/host/node-host.js';
import { configure } from '../../src/index.js';
import type { Sandbox } from '../support/sandbox.js';

type Setup = {
  options?: Record<string, string>;
  env?: Record<string, string>;
  crossFiles?: string[];
  languages?: string;
};

/** Configures a project with these statements. `@SRC@` in an option or variable stands for its folder. */
export function lookUp(box: Sandbox, statements: string, setup: Setup = {}) {
  const expand = (values: Record<string, string> = {}) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value.replaceAll('@SRC@', box.sourceDir)]));
  box.write({ 'meson.build': `project('p', ${setup.languages ?? "'c'"})\n${statements}\n` });
  const { graph, diagnostics } = configure({
    sourceDir: box.sourceDir,
    buildDir: box.buildDir,
    options: expand(setup.options),
    crossFiles: setup.crossFiles?.map((name) => join(box.sourceDir, name)),
    host: new NodeHost({ ...process.env, ...expand(setup.env) }),
  });
  const text = JSON.stringify(graph?.dependencies ?? []).replaceAll(box.sourceDir, '@SRC@');
  const report = diagnostics
    .flatMap(({ message, notes }) => [message, ...notes.map((note) => note.message)])
    .join('\n');
  return { found: JSON.parse(text) as Dependency[], report: report.replaceAll(box.sourceDir, '@SRC@') };
}

export function pcFile(lines: string, version = '1.0') {
  return `Name: a package\nDescription: for a test\nVersion: ${version}\n${lines}\n`;
}
