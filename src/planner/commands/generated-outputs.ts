import type { GeneratedListId, SourceInput } from '../../graph/inputs.js';
import { concatMap } from '../../graph/lists.js';
import type { NodeLookup } from '../../graph/lookup.js';

/** The outputs of a generated list, relative to the private folder of the target that uses it. */
export function generatedOutputs(nodes: NodeLookup, listId: GeneratedListId): string[] {
  return nodes.generatedList(listId).steps.flatMap((step) => step.outputs);
}

/**
 * The absolute paths of the whole folders among some sources. What reads files in one must run again when the folder
 * is remade: a depfile cannot say so in time, as no rule names those files.
 */
export function folderSources(nodes: NodeLookup, sources: readonly SourceInput[], privateDir: string): string[] {
  return concatMap(sources, (source) => {
    if (source.kind === 'file') return [];
    if (source.kind === 'generated') {
      const { steps } = nodes.generatedList(source.list);
      return steps.flatMap((step) => step.folders.map((folder) => `${privateDir}/${folder}`));
    }
    const target = nodes.target(source.target);
    return target.kind === 'custom' && target.folders.includes(source.path) ? [source.path] : [];
  });
}
