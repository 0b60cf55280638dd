import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { BuildTarget, BuildTargetKind } from '../../graph/build-target.js';
import { hasRustAbi, isCrateTarget } from '../../graph/crate.js';
import { isBuildTarget } from '../../graph/graph.js';
import type { LibraryInput, ObjectsInput, SourceInput } from '../../graph/inputs.js';
import { uniqueBy } from '../../graph/lists.js';
import type { Language, MachineRole } from '../../graph/toolchain.js';
import { absorbedLibraries } from '../../planner/libraries.js';
import { LINK_PRIORITY } from '../../toolchain/languages.js';
import type { BuiltinCall } from '../call.js';

export function uniqueLibraries(libraries: readonly LibraryInput[]): LibraryInput[] {
  return uniqueBy(libraries, ({ path }) => path);
}

function declarationOf({ name, span }: BuildTarget): { message: string; span: Span } {
  return { message: `'${name}' is declared here`, span };
}

function checkLibrary(call: BuiltinCall, user: BuildTarget, library: BuildTarget): void {
  if (library.crate && !user.crate && hasRustAbi(library)) {
    throw new BuildError(
      `'${user.name}' has no Rust sources, so it cannot link with the Rust library '${library.name}'`,
      {
        notes: [declarationOf(library), "give the library rust_abi: 'c'"],
      },
    );
  }
  // A macro is loaded by the compiler, and is no part of what is built.
  if (library.crate?.type === 'proc-macro') return;
  if (call.build.isCross && library.machine !== user.machine) {
    throw new BuildError(
      `'${user.name}' is for the ${user.machine} machine, but links with '${library.name}' for the ${library.machine} machine`,
      { notes: [declarationOf(library)] },
    );
  }
  if (library.kind === 'static_library' && !library.positionIndependent && user.kind.startsWith('shared')) {
    throw new BuildError(
      `the shared library '${user.name}' cannot link with '${library.name}', which is not position-independent`,
      {
        notes: [declarationOf(library), 'give it pic: true'],
      },
    );
  }
  if (library.kind === 'shared_module' && user.kind !== 'shared_module') {
    call.usesDeprecated(
      `linking with the shared module '${library.name}'`,
      '0.60.0',
      "make it a shared_library() with override_options: 'b_lundef=false'",
    );
  }
}

/** Refuses links that cannot work. */
export function checkLinks(call: BuiltinCall, user: BuildTarget): void {
  for (const { target } of [...user.linkWith, ...user.linkWhole]) {
    const library = call.build.graph.target(target);
    if (isBuildTarget(library)) checkLibrary(call, user, library);
  }
  if (user.kind !== 'static_library' || user.crate) return;
  const { graph } = call.build;
  const opaque = user.linkWhole.map(({ target }) => graph.target(target)).find((target) => !isBuildTarget(target));
  if (opaque) {
    throw new BuildError(
      `a static library cannot take in '${opaque.name}' whole: the objects of a custom target are not known`,
      { argument: 'link_whole' },
    );
  }
  const crate = user.linkedLanguages.includes('rust') && absorbedLibraries(graph, user).find(isCrateTarget);
  if (crate) {
    throw new BuildError(`the static library '${user.name}' cannot take in the Rust library '${crate.name}'`, {
      notes: [`that is what link_whole does, and link_with too when only '${user.name}' is installed`],
    });
  }
}

/** The target's own languages, and those of the libraries and objects that it takes from other targets. */
export function linkedLanguages(
  call: BuiltinCall,
  own: readonly Language[],
  inputs: readonly (SourceInput | ObjectsInput)[],
): Language[] {
  const languages = new Set(own);
  for (const input of inputs) {
    const target = 'target' in input ? call.build.graph.target(input.target) : undefined;
    if (!target || !isBuildTarget(target) || target.crate?.type === 'proc-macro') continue;
    for (const language of target.linkedLanguages) languages.add(language);
  }
  return [...languages];
}

export function chooseLinkLanguage(
  call: BuiltinCall,
  kind: BuildTargetKind,
  machine: MachineRole,
  used: readonly Language[],
  wanted: Language | undefined,
): Language | undefined {
  const isAvailable = (language: Language): boolean => call.build.toolchains.compiler(language, machine) !== undefined;
  if (wanted === 'rust')
    throw new BuildError('rustc links only a target that has Rust sources', { argument: 'link_language' });
  if (wanted !== undefined) {
    if (isAvailable(wanted)) return wanted;
    throw new BuildError(`cannot link as '${wanted}': the project does not have that language`, {
      argument: 'link_language',
    });
  }
  const language = LINK_PRIORITY.find((candidate) => used.includes(candidate)) ?? LINK_PRIORITY.findLast(isAvailable);
  if (language !== undefined || kind === 'static_library') return language;
  throw new BuildError('there is no compiler to link with', {
    notes: ["add 'c' or 'cpp' to the languages in project()"],
  });
}
