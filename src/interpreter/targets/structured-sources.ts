import { basename, dirname, join, normalize } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Crate } from '../../graph/crate.js';
import { isBuildTarget } from '../../graph/graph.js';
import type { SourceInput } from '../../graph/inputs.js';
import { isRustSource } from '../../toolchain/languages.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import { CustomTargetIndex } from '../commands/custom-target-object.js';
import { addCustomTarget } from '../commands/custom-target.js';
import { GeneratedListObject } from '../commands/generated-list.js';
import { FileObject } from '../files/file.js';
import type { SourceValue } from '../files/inputs.js';
import type { Call } from '../module.js';
import { BuildTargetObject, type StructuredSources } from './objects.js';
import { pathsOf } from './sources.js';

type Layout = NonNullable<Crate['layout']>;

/** Lays several structured sources over each other. */
function mergeLayouts(call: BuiltinCall, structures: readonly StructuredSources[]): Layout {
  const layout = structures.flatMap(({ folders }) => [...folders].map(([folder, sources]) => ({ folder, sources })));
  const taken = new Set<string>();
  for (const { folder, sources } of layout) {
    if (normalize(folder).split('/')[0] === '..')
      throw new BuildError(`the folder '${folder}' leads out of the structured sources`);
    for (const path of sources.flatMap((source) => pathsOf(call, source))) {
      const place = join(folder, basename(path));
      if (taken.has(place)) throw new BuildError(`two structured sources would be '${place}'`);
      taken.add(place);
    }
  }
  return layout;
}

export function findRoot(call: BuiltinCall, sources: readonly SourceInput[]): SourceInput | undefined {
  return sources.find((source) => pathsOf(call, source).some(isRustSource));
}

/** As in Meson, files of the source tree are taken to be in their places already. */
function isLaidOut(layout: Layout): boolean {
  return layout.every(({ sources }) => sources.every((source) => source.kind === 'file' && !source.built));
}

/** The root module, and the layout if the files must be copied to have it. */
export function readStructure(
  call: BuiltinCall,
  structures: readonly StructuredSources[],
): Pick<Crate, 'root' | 'layout'> {
  const layout = mergeLayouts(call, structures);
  const root = findRoot(
    call,
    layout.flatMap(({ folder, sources }) => (folder === '' ? sources : [])),
  );
  if (!root) throw new BuildError("the structured sources have no '.rs' file at their top");
  return isLaidOut(layout) ? { root } : { root, layout };
}

/** The Rust sources of a structure that needs no copying. */
export function laidOutModules({ folders }: StructuredSources): SourceInput[] {
  return [...folders.values()].flat().filter((source) => source.kind === 'file' && isRustSource(source.path));
}

function valueOf({ build: { graph } }: BuiltinCall, source: SourceInput): SourceValue {
  if (source.kind === 'generated') return new GeneratedListObject(graph.generatedList(source.list));
  const maker = source.kind === 'output' ? graph.target(source.target) : undefined;
  if (maker?.kind === 'custom') return new CustomTargetIndex(maker, source.path);
  return maker && isBuildTarget(maker)
    ? new BuildTargetObject(maker)
    : new FileObject(source.path, maker !== undefined);
}

/** The files of a structure for a command to read, the root module first. If need be, they are copied below `top`. */
export function stageStructuredSources(moduleCall: Call, structure: StructuredSources, top: string): SourceValue[] {
  const call = asBuiltinCall(moduleCall);
  const { root, layout } = readStructure(call, [structure]);
  if (!layout) return [root, ...laidOutModules(structure)].map((source) => valueOf(call, source));
  const copies = layout
    .filter(({ sources }) => sources.length > 0)
    .map(({ folder, sources }) =>
      addCustomTarget(call, {
        input: sources.map((source) => valueOf(call, source)),
        output: sources.flatMap((source) => pathsOf(call, source)).map((path) => basename(path)),
        outputDir: join(top, folder),
        command: ['cp', '-f', '--', '@INPUT@', '@OUTDIR@'],
      }),
    );
  const files = copies.flatMap((copy) => copy.toList());
  const first = files.filter(({ path }) => dirname(path) === top && isRustSource(path)).slice(0, 1);
  return [...first, ...files];
}
