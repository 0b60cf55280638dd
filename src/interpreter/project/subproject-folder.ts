import { isAbsolute, join, relative } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { WrapCatalog } from '../../wrap/catalog.js';
import { wrapError, type Wrap } from '../../wrap/wrap-file.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { evaluateProject } from './evaluate-project.js';
import type { ForeignProjects, ProjectSource } from './project-source.js';
import { wrapFolder } from './wrap-folder.js';

export function assertSubprojectName(name: string): void {
  if (name !== '' && !name.startsWith('.') && !name.includes('..') && !isAbsolute(name)) return;
  throw new BuildError(`'${name}' cannot be the name of a subproject`, {
    value: name,
    notes: ['give the name of a folder or a wrap in the subprojects folder, not a path'],
  });
}

export function fetchedFolder(build: Build, wrap: Wrap, mayDownload: boolean): string {
  for (const file of wrap.files) build.graph.buildFiles.add(file);
  return wrapFolder(build, wrap, mayDownload);
}

/** Finds a subproject, and fetches it if only its wrap is there. */
export function subprojectSource(
  call: BuiltinCall,
  { catalog, foreign }: { readonly catalog: WrapCatalog; readonly foreign: ForeignProjects | undefined },
  name: string,
  mayDownload: boolean,
): ProjectSource {
  const { build } = call;
  const { host, subprojectDir } = build;
  const wrap = catalog.wrap(name);
  if (!wrap) {
    const source = foreign?.locate(call, name);
    if (source) return source;
    throw new BuildError(`there is no subproject '${name}'`, {
      value: name,
      notes: [
        ...didYouMean(name, catalog.names()),
        `looked for '${subprojectDir}/${name}' and for '${name}.wrap' beside it`,
      ],
    });
  }
  const method = wrap.fields.get('method');
  if (method && method.text !== 'meson' && method.text !== 'cargo') {
    throw wrapError(`subprojects that are built with '${method.text}' are not supported`, method.span);
  }
  const sourceDir = fetchedFolder(build, wrap, mayDownload);
  const place = { sourceDir, buildPath: relative(build.sourceDir, sourceDir) };
  const has = (file: string): boolean => host.status(join(sourceDir, file)) !== undefined;
  if (method?.text !== 'cargo' && has('meson.build')) return { ...place, evaluate: evaluateProject };
  if (foreign && method?.text !== 'meson' && has('Cargo.toml')) return { ...place, evaluate: foreign.evaluate };
  const file = method?.text === 'cargo' ? 'Cargo.toml' : 'meson.build';
  const notes =
    host.list(sourceDir).length === 0 ? ["if it is a git submodule, run 'git submodule update --init'"] : [];
  throw new BuildError(`the subproject '${name}' has no ${file} in '${sourceDir}'`, { value: name, notes });
}
