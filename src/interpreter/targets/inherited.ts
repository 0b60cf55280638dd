import type { DependencyId } from '../../graph/dependency.js';
import type { FileInput, IncludeDirectories, LibraryInput, ObjectsInput, SourceInput } from '../../graph/inputs.js';
import { withNestedDependencies, type NodeLookup } from '../../graph/lookup.js';
import type { Language } from '../../graph/toolchain.js';

/** What a target gets from its dependencies, direct or not, but for arguments. */
export interface Inherited {
  /** Those that were found. */
  readonly dependencies: DependencyId[];
  readonly sources: SourceInput[];
  readonly objects: ObjectsInput[];
  readonly extraFiles: FileInput[];
  readonly includeDirectories: IncludeDirectories[];
  readonly linkWith: LibraryInput[];
  readonly linkWhole: LibraryInput[];
  readonly languages: Language[];
}

function append<T>(list: T[], items: readonly T[]): void {
  if (items.length > 0) for (const item of items) list.push(item);
}

export function inheritedFrom(nodes: NodeLookup, ids: readonly DependencyId[]): Inherited {
  const all: Inherited = {
    dependencies: [],
    sources: [],
    objects: [],
    extraFiles: [],
    includeDirectories: [],
    linkWith: [],
    linkWhole: [],
    languages: [],
  };
  for (const dependency of withNestedDependencies(nodes, ids)) {
    if (!dependency.found) continue;
    all.dependencies.push(dependency.id);
    append(all.sources, dependency.sources);
    append(all.objects, dependency.objects);
    append(all.extraFiles, dependency.extraFiles);
    append(all.includeDirectories, dependency.includeDirectories);
    append(all.linkWith, dependency.linkWith);
    append(all.linkWhole, dependency.linkWhole);
    if (dependency.language !== undefined) all.languages.push(dependency.language);
  }
  return all;
}
