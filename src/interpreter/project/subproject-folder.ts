import { isAbsolute, join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { WrapCatalog } from '../../wrap/catalog.js';
import { fetchWrap } from '../../wrap/fetch.js';
import { wrapError } from '../../wrap/wrap-file.js';
import type { Build } from '../build.js';

export function assertSubprojectName(name: string): void {
  if (name !== '' && !name.startsWith('.') && !name.includes('..') && !isAbsolute(name)) return;
  throw new BuildError(`'${name}' cannot be the name of a subproject`, {
    value: name,
    notes: ['give the name of a folder or a wrap in the subprojects folder, not a path'],
  });
}

/** The folder of a subproject. If only its wrap is there, it is fetched into the main project's `subprojects`. */
export function subprojectFolder(build: Build, catalog: WrapCatalog, name: string, mayDownload: boolean): string {
  const { host, graph, reporter, sourceDir, subprojectDir } = build;
  const wrap = catalog.wrap(name);
  if (!wrap) {
    throw new BuildError(`there is no subproject '${name}'`, {
      value: name,
      notes: [
        ...didYouMean(name, catalog.names()),
        `looked for '${subprojectDir}/${name}' and for '${name}.wrap' beside it`,
      ],
    });
  }
  for (const file of wrap.files) graph.buildFiles.add(file);
  const method = wrap.fields.get('method');
  if (method && method.text !== 'meson') {
    throw wrapError(`subprojects that are built with '${method.text}' are not supported`, method.span);
  }
  const besideWrap = join(wrap.home, wrap.directory);
  const folder = host.status(besideWrap) ? besideWrap : join(sourceDir, subprojectDir, wrap.directory);
  if (!host.status(folder)) fetchWrap(host, wrap, folder, { mayDownload, status: (text) => reporter.status(text) });
  if (host.status(join(folder, 'meson.build'))) return folder;
  const notes = host.list(folder).length === 0 ? ["if it is a git submodule, run 'git submodule update --init'"] : [];
  throw new BuildError(`the subproject '${name}' has no meson.build in '${folder}'`, { value: name, notes });
}
