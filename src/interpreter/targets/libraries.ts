import { BuildError } from '../../diagnostics/diagnostic.js';
import { isBuildTarget } from '../../graph/graph.js';
import type { LibraryInput } from '../../graph/inputs.js';
import { concatMap } from '../../graph/lists.js';
import type { NodeLookup } from '../../graph/lookup.js';
import { isLibrary } from '../../toolchain/languages.js';
import { MISMATCH, Type } from '../../values/types.js';
import { TargetObject } from '../files/target-object.js';
import { BothLibrariesObject } from './objects.js';

function whyNotLinkable({ node, outputs }: TargetObject): string | undefined {
  if (node.kind === 'executable')
    return node.exportDynamic ? undefined : 'it is an executable without export_dynamic: true';
  if (isBuildTarget(node)) return undefined;
  if (outputs.length > 1) return 'it has several outputs; pick one with an index';
  return isLibrary(outputs[0]?.path ?? '') ? undefined : 'its output is not named like a library';
}

/** What `link_with` and `link_whole` take. */
export const linkable: Type<TargetObject> = new Type<TargetObject>(
  'lib | custom_tgt | custom_idx',
  (value, { label }) => {
    if (typeof value === 'object' && 'typeName' in value && value.typeName === 'dep') {
      throw new BuildError(`${label} takes libraries of this build, not a dependency`, {
        notes: ["pass it in 'dependencies'"],
      });
    }
    if (!(value instanceof TargetObject)) return MISMATCH;
    const target = value as TargetObject;
    const reason = whyNotLinkable(target);
    if (reason !== undefined) throw new BuildError(`cannot link with '${target.node.name}': ${reason}`);
    return target;
  },
);

export function toLibraryInputs(values: readonly TargetObject[]): LibraryInput[] {
  return concatMap(values, (value): readonly LibraryInput[] =>
    value instanceof BothLibrariesObject ? value.outputs.map((output) => ({ ...output, either: true })) : value.outputs,
  );
}

/** Of both libraries, the half of this kind. Any other library stays as it is. */
export function libraryHalf(
  nodes: NodeLookup,
  library: LibraryInput,
  kind: 'static_library' | 'shared_library',
): LibraryInput {
  const target = nodes.target(library.target);
  if (!library.either || !isBuildTarget(target) || target.twin === undefined) return library;
  const half = target.kind === kind ? target : nodes.target(target.twin);
  return { kind: 'output', target: half.id, path: half.outputs[0] ?? '' };
}

/** The static library that `link_whole` means. */
export function toWholeLibrary(nodes: NodeLookup, library: LibraryInput): LibraryInput {
  const whole = libraryHalf(nodes, library, 'static_library');
  const target = nodes.target(whole.target);
  if (isBuildTarget(target) ? target.kind === 'static_library' : /\.(a|lib)$/.test(whole.path)) return whole;
  throw new BuildError(`cannot link '${target.name}' whole: it is not a static library`, { argument: 'link_whole' });
}
