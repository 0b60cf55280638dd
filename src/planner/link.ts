import { basename, dirname, isAbsolute, join } from 'node:path';
import type { BuildTarget } from '../graph/build-target.js';
import { hasRustAbi } from '../graph/crate.js';
import type { LibraryInput } from '../graph/inputs.js';
import { concatMap } from '../graph/lists.js';
import { nodeWithId } from '../graph/lookup.js';
import { ArgumentList } from '../toolchain/argument-list.js';
import {
  EXPORT_DYNAMIC_ARGS,
  linkOptionArgs,
  linkWholeArgs,
  listSetting,
  PIE_LINK_ARGS,
  rpathArgs,
  sonameArgs,
  standardLibraryLinkArgs,
} from '../toolchain/flags.js';
import { isLibrary } from '../toolchain/languages.js';
import { rustLinkOptionArgs } from '../toolchain/rust/flags.js';
import type { Command } from './action.js';
import { absorbedLibraries, dependenciesOf, linkedLibraries, type LinkedLibraries } from './libraries.js';
import type { CompiledTarget } from './objects.js';
import type { Planner } from './planner.js';
import { linkedRpath } from './rpath.js';
import { TargetContext } from './target-context.js';

type LinkContext = TargetContext<BuildTarget>;

/** Prints what a program that links with the library can depend on: its soname, its symbols and the sizes of its data. */
const LIST_SYMBOLS = `printf '%s\\n' "$1"; library=$2; shift 2; if symbols=$("$@" -DgP --defined-only "$library" 2>/dev/null); then printf '%s\\n' "$symbols" | awk '{ print $1, $2, ($2 ~ /^[TWi]$/ ? "" : $4) }'; else cksum "$library"; fi`;

function outputOf({ planner, target }: LinkContext): string {
  return planner.outputName(target.outputs[0] ?? '');
}

export function objectsOf(planner: Planner, targets: readonly BuildTarget[]): string[] {
  const names = new Set<string>();
  for (const { id } of targets) {
    const { objects, givenObjects } = nodeWithId(planner.compiled, id);
    for (const path of givenObjects) names.add(planner.relative(path));
    for (const { name } of objects) names.add(name);
  }
  return [...names];
}

function symbolFile(planner: Planner, library: BuildTarget): string {
  return planner.relative(`${library.privateDir}/${basename(library.outputs[0] ?? '')}.symbols`);
}

/** Users of a shared library depend on this list, so a change inside the library does not link them again. */
export function planSymbolFile(planner: Planner, library: BuildTarget): void {
  const context = new TargetContext(planner, library);
  const [input, output] = [outputOf(context), symbolFile(planner, library)];
  planner.actions.push({
    description: `Listing the symbols of ${input}`,
    commands: [
      {
        argv: [['sh', '-c', LIST_SYMBOLS, 'sh'], library.soname ?? '', input, ...context.toolchain.nm],
        stdout: output,
      },
    ],
    inputs: [input],
    outputs: [output],
    mayKeepOutputs: true,
  });
}

function prelinked(context: LinkContext, objects: readonly string[]): readonly string[] {
  const { planner, target } = context;
  if (!target.prelink || target.linkLanguage === undefined) return objects;
  const { command } = context.compiler(target.linkLanguage);
  const output = planner.relative(`${target.privateDir}/${basename(target.name)}-prelink.o`);
  planner.actions.push({
    description: `Prelinking ${output}`,
    target: target.id,
    commands: [{ argv: [...command, '-r', '-o', output, ...objects], responseFileAfter: command.length }],
    inputs: objects,
    outputs: [output],
  });
  return [output];
}

export function planArchiveFile(context: LinkContext, output: string, objects: readonly string[], thin: boolean): void {
  const { planner, target, toolchain } = context;
  const { archiver } = toolchain;
  if (!archiver) throw new Error(`the graph has no archiver for '${target.id}'`);
  const flags = thin ? archiver.thinFlags : archiver.flags;
  planner.actions.push({
    description: `Linking static target ${output}`,
    role: 'link',
    target: target.id,
    commands: [
      { argv: ['rm', '-f', '--', output] },
      { argv: [...archiver.command, flags, output, ...objects], responseFileAfter: archiver.command.length + 2 },
    ],
    inputs: objects,
    implicitInputs: target.linkDepends.map(({ path }) => planner.relative(path)),
    outputs: [output],
  });
}

export function planArchive(context: LinkContext): void {
  const { planner, target } = context;
  const objects = prelinked(context, objectsOf(planner, [...absorbedLibraries(planner, target), target]));
  // A thin archive only names its objects, which is enough while it stays in the build folder.
  planArchiveFile(context, outputOf(context), objects, target.installDir === undefined);
}

/** The files of arguments that the Rust code in these archives has for a link that rustc does not see it in. */
function crateResponseFiles({ planner }: LinkContext, archives: readonly BuildTarget[]): string[] {
  const hidden = archives
    .filter(({ crate }) => crate?.type === 'staticlib')
    .flatMap((library) => [library, ...linkedLibraries(planner, library).archives]);
  const files = hidden.flatMap(({ crate }) => crate?.late?.nativeLinkArgs ?? []);
  return [...new Set(files.map(({ path }) => planner.relative(path)))];
}

/** Whether the link names this library. rustc finds Rust libraries by itself, and a `staticlib` holds its rlibs. */
function isNamed({ planner, target }: LinkContext, { target: id }: LibraryInput): boolean {
  const library = planner.target(id);
  return !hasRustAbi(library) || (!target.crate && library.kind !== 'static_library');
}

function linkArguments(
  context: LinkContext,
  linked: LinkedLibraries,
  madeLibraries: readonly string[],
  soname: string | undefined,
): string[] {
  const { planner, target, toolchain, setting } = context;
  const { kind, linkLanguage: language = 'c' } = target;
  const { libraries, archives } = linked;
  const linker = context.compiler(language);
  const list = new ArgumentList(linker);
  const pathOf = ({ path }: LibraryInput): string => planner.outputName(path);

  if (target.crate) list.add(rustLinkOptionArgs(setting));
  else list.add(linkOptionArgs(linker, toolchain.machine, setting, kind === 'static_library' ? 'executable' : kind));
  if (target.exportDynamic) list.add(EXPORT_DYNAMIC_ARGS);
  if (kind === 'executable' && target.positionIndependent && !target.crate) list.add(PIE_LINK_ARGS);
  if (soname !== undefined) list.add(sonameArgs(toolchain.machine, soname));
  list.add(linkWholeArgs(target.linkWhole.filter((library) => isNamed(context, library)).map(pathOf)));
  for (const added of context.addedArguments('link', language)) list.add(added);
  list.add(listSetting(setting, `${language}_link_args`));
  list.add(rpathArgs(linkedRpath(planner, target, linked)));
  // A module finds the symbols of its executable when it is loaded.
  list.add(libraries.filter((library) => planner.target(library.target).kind !== 'executable').map(pathOf));
  list.addInPlace(target.linkArgs);
  for (const id of dependenciesOf([target, ...archives])) {
    list.addKeepingLibraries(planner.dependency(id).linkArgs);
  }
  list.add(madeLibraries.map(planner.relative));
  if (archives.some(({ crate }) => crate?.type === 'staticlib')) list.add(toolchain.rustSystemLibraries ?? []);
  for (const other of target.linkedLanguages) {
    const compiler = toolchain.compilers[other];
    if (compiler && other !== language) list.add(standardLibraryLinkArgs(compiler));
  }
  return list.toLinkArgs().filter((arg) => arg !== '');
}

/** All that goes into the link of an executable or a shared library, whichever compiler runs it. */
export interface Link {
  readonly objects: readonly string[];
  readonly args: readonly string[];
  /** The other files whose change links it again. */
  readonly libraries: readonly string[];
}

/** A module gets a soname only when something links with it. */
export function describeLink(context: LinkContext, compiled: CompiledTarget, isLinkedWith: boolean): Link {
  const { planner, target } = context;
  const all = linkedLibraries(planner, target);
  const linked = { archives: all.archives, libraries: all.libraries.filter((library) => isNamed(context, library)) };
  const soname = target.kind === 'shared_module' && isLinkedWith ? basename(outputOf(context)) : target.soname;
  const responseFiles = crateResponseFiles(context, linked.archives);
  const ofArchives = concatMap(linked.archives, ({ id }) => planner.compiled.get(id)?.libraries ?? []);
  const args = [
    ...linkArguments(context, linked, [...compiled.libraries, ...ofArchives], soname),
    ...responseFiles.map((file) => `@${file}`),
  ];
  const libraries = [...target.linkWhole, ...linked.libraries].map(({ target: id, path }) => {
    const library = planner.target(id);
    return library.kind === 'shared_library' && !hasRustAbi(library)
      ? symbolFile(planner, library)
      : planner.outputName(path);
  });
  const others = [...compiled.libraries, ...target.linkDepends.map(({ path }) => path), ...ofArchives];
  const external = args.filter((arg) => isAbsolute(arg) && isLibrary(arg));
  return {
    objects: objectsOf(planner, [target]),
    args,
    libraries: [...new Set([...libraries, ...responseFiles, ...[...others, ...external].map(planner.relative)])],
  };
}

/** The symbolic links beside a shared library, and the commands that make them. */
export function aliasesOf(context: LinkContext): { commands: Command[]; outputs: string[] } {
  const { aliases } = context.target;
  const pathOf = (name: string): string => join(dirname(outputOf(context)), name);
  return {
    commands: aliases.map(({ name, pointsTo }) => ({ argv: ['ln', '-sfn', '--', pointsTo, pathOf(name)] })),
    outputs: aliases.map(({ name }) => pathOf(name)),
  };
}

export function planLink(context: LinkContext, compiled: CompiledTarget, isLinkedWith: boolean): void {
  const { planner, target } = context;
  const { command } = context.compiler(target.linkLanguage ?? 'c');
  const output = outputOf(context);
  const { objects, args, libraries } = describeLink(context, compiled, isLinkedWith);
  const aliases = aliasesOf(context);
  planner.actions.push({
    description: `Linking target ${output}`,
    role: 'link',
    target: target.id,
    commands: [
      ...aliases.commands,
      {
        argv: [...command, ...target.linkEarlyArgs, '-o', output, ...objects, ...args],
        responseFileAfter: command.length,
      },
    ],
    inputs: objects,
    implicitInputs: libraries,
    outputs: [output, ...aliases.outputs],
  });
}
