import { join } from 'node:path';
import { createDiagnostic, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';
import type { Statement } from '../../parser/ast.js';
import type { Wrap } from '../../wrap/wrap-file.js';
import { parseBuildFile } from '../introspect/build-file.js';
import { innerParts } from '../introspect/scan-dependencies.js';

/** The first arguments of the calls that matter here; `undefined` stands for one that is computed. */
type Names = Record<'set_variable' | 'override_dependency' | 'override_find_program', Set<string | undefined>>;

/** Reads the build files through every branch. One that a computed `subdir()` reaches is any below its caller. */
function scanNames(host: Host, root: string): Names {
  const names: Names = { set_variable: new Set(), override_dependency: new Set(), override_find_program: new Set() };
  const visited = new Set<string>();
  const scanFolder = (folder: string): void => {
    const file = host.realPath(join(folder, 'meson.build'));
    if (visited.has(file) || !host.status(file)) return;
    visited.add(file);
    const items = [...parseBuildFile(host, file).ast.statements];
    for (const item of items) {
      scan(item, folder);
      for (const part of innerParts(item)) items.push(part);
    }
  };
  const scanBelow = (folder: string): void => {
    for (const path of host.list(folder).map((name) => join(folder, name))) {
      if (host.status(path, { followLinks: false })?.kind !== 'directory') continue;
      scanFolder(path);
      scanBelow(path);
    }
  };
  const scan = (item: Statement, folder: string): void => {
    if (item.kind === 'assignment') names.set_variable.add(item.target.name);
    if (item.kind !== 'call' && item.kind !== 'method') return;
    const [callee, first] = [item.callee.name, item.positional[0]];
    const text = first?.kind === 'string' && !first.format ? first.value : undefined;
    if (callee === 'override_dependency') names[callee].add(text?.toLowerCase());
    else if (callee === 'set_variable' || callee === 'override_find_program') names[callee].add(text);
    else if (callee === 'subdir' && text !== undefined) scanFolder(join(folder, text));
    else if (callee === 'subdir') scanBelow(folder);
  };
  scanFolder(root);
  return names;
}

/** Holds a wrap's `[provide]` against the build files in its tree, without running them. */
export function checkProvisions(host: Host, wrap: Wrap, tree: string): Diagnostic[] {
  const names = scanNames(host, tree);
  const check = (kind: keyof Names, name: string, lack: string): Diagnostic[] => {
    if (names[kind].has(name)) return [];
    const { span } = wrap;
    if (!names[kind].has(undefined)) return [createDiagnostic('error', `[provide] ${lack}`, { span })];
    const notes = [`a call of ${kind}() computes its name, so it may be right`];
    return [createDiagnostic('warning', `[provide] ${lack} by name`, { span, notes })];
  };
  return [
    ...(wrap.listedDependencies ?? []).flatMap((name) => {
      const variable = wrap.dependencies.get(name);
      return variable === undefined
        ? check('override_dependency', name, `has the dependency '${name}', which no build file overrides`)
        : check('set_variable', variable, `takes '${name}' from '${variable}', which no build file sets`);
    }),
    ...wrap.programs.flatMap((name) =>
      check('override_find_program', name, `has the program '${name}', which no build file overrides`),
    ),
  ];
}
