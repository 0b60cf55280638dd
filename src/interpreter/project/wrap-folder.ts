import { join } from 'node:path';
import { ensureWrap, folderOf } from '../../wrap/fetch.js';
import { recipeOf } from '../../wrap/recipe.js';
import type { Wrap } from '../../wrap/wrap-file.js';
import type { Build } from '../build.js';

/** A wrap's folder, fetched or refreshed if need be. An edit to one of its patches makes the build configure again. */
export function wrapFolder(build: Build, wrap: Wrap, mayDownload: boolean): string {
  const { host, graph, reporter, sourceDir, subprojectDir } = build;
  const folder = folderOf(host, wrap, join(sourceDir, subprojectDir));
  const outcome = ensureWrap(host, wrap, folder, {
    mayDownload,
    status: (text) => reporter.status(text),
    progress: (text) => reporter.progress(text),
  });
  if (outcome !== 'foreign') for (const path of recipeOf(host, wrap).inputs) graph.buildFiles.add(path);
  return folder;
}
