import { dirname, join, relative, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { BuildTarget, BuildTargetKind } from '../../graph/build-target.js';
import { isCrateTarget, type Crate } from '../../graph/crate.js';
import type { FileInput, LibraryInput, ObjectsInput, TargetId } from '../../graph/inputs.js';
import type { LanguageArguments, OptionValue } from '../../graph/project.js';
import type { Language } from '../../graph/toolchain.js';
import { resolveIn } from '../../host/paths.js';
import { isHeader, LANGUAGE_NAMES } from '../../toolchain/languages.js';
import type { BuiltinCall } from '../call.js';
import { outputDirectory } from '../commands/output-names.js';
import { toIncludeDirectories, uniqueIncludes } from '../files/include-directories.js';
import { toPathInputs } from '../files/inputs.js';
import { sourceFile } from '../files/source-file.js';
import { defaultInstallDir, installBuildTarget } from '../install/rules.js';
import { completeCrate, readCrate } from './crate.js';
import { fileNames } from './file-names.js';
import { inheritedFrom } from './inherited.js';
import type { TargetArgs } from './keywords.js';
import { libraryHalf, toLibraryInputs, toWholeLibrary } from './libraries.js';
import { checkLinks, chooseLinkLanguage, linkedLanguages, uniqueLibraries } from './linking.js';
import { languagesOf, readSources, uniqueSources } from './sources.js';
import { laidOutModules } from './structured-sources.js';

const ID_TAGS: Readonly<Record<BuildTargetKind, string>> = {
  executable: 'exe',
  static_library: 'sta',
  shared_library: 'sha',
  shared_module: 'sha',
};

const ARGUMENT_KEYWORDS = LANGUAGE_NAMES.map(
  (language) => [language, `${language}_args`, `${language}_static_args`, `${language}_shared_args`] as const,
);

/** One half of `both_libraries()`. */
export interface Half {
  /** It compiles nothing, and takes these objects. */
  readonly reuses?: ObjectsInput;
}

function folderOf(call: BuiltinCall, { crate, build_subdir }: TargetArgs): string {
  return crate?.outputDir ?? outputDirectory(call, build_subdir);
}

function outputPath(folder: string, name: string, file: string): string {
  return name.includes('/') || file.includes('/') ? join(folder, dirname(name), file) : resolveIn(folder, file);
}

function targetIdOf(call: BuiltinCall, kind: BuildTargetKind, args: TargetArgs, crate: Crate | undefined): TargetId {
  const { name, name_suffix } = args;
  // An rlib, which is also the twin of a dylib, may have the name of a static library for C beside it.
  const tag = kind === 'static_library' && (crate?.type === 'rlib' || crate?.type === 'dylib') ? 'rlib' : ID_TAGS[kind];
  const fullName = kind === 'executable' && name_suffix !== undefined ? `${name}.${name_suffix}` : name;
  return call.build.graph.targetId(folderOf(call, args), fullName, tag);
}

function checkName({ scope, build }: BuiltinCall, name: string): void {
  if (name.trim() === '') throw new BuildError('a target needs a name', { argument: 0 });
  if (!name.includes('/')) return;
  const notes = ['name the folder with build_subdir'];
  if (name.startsWith('/') || name.split('/').includes('..'))
    throw new BuildError(`the target '${name}' would lie outside its build folder`, { argument: 0, notes });
  if (build.host.status(join(scope.sourceDir, dirname(name)))?.kind === 'directory') {
    throw new BuildError(`the name '${name}' leads into the source folder '${dirname(name)}'`, {
      argument: 0,
      notes: ["declare the target in that folder's meson.build"],
    });
  }
}

/** The compile arguments by language, and the files among them. */
function readLanguageArgs(
  call: BuiltinCall,
  kind: BuildTargetKind,
  args: TargetArgs,
): [LanguageArguments, FileInput[]] {
  const byLanguage: Partial<Record<Language, string[]>> = {};
  const files: FileInput[] = [];
  for (const [language, forAll, forStatic, forShared] of ARGUMENT_KEYWORDS) {
    const ofKind =
      kind === 'static_library' ? args[forStatic] : kind === 'shared_library' ? args[forShared] : undefined;
    if (args[forAll].length === 0 && !ofKind?.length) continue;
    for (const word of ofKind ? [...args[forAll], ...ofKind] : args[forAll]) {
      if (typeof word !== 'string') files.push(word.input);
      (byLanguage[language] ??= []).push(typeof word === 'string' ? word : relative(call.build.buildDir, word.path));
    }
  }
  return [byLanguage, files];
}

/** A source file may stand beside the header; only MSVC uses it. */
function readPrecompiledHeader(call: BuiltinCall, argument: string, names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  const [header, ...others] = names.filter(isHeader);
  if (header === undefined || others.length > 0 || names.length > 2)
    throw new BuildError(`'${argument}' must name one header`, { argument });
  if (new Set(names.map(dirname)).size > 1)
    throw new BuildError(`the files of '${argument}' must be in one folder`, { argument });
  if (names.length > 1)
    call.usesDeprecated('a source file beside a precompiled header', '0.50.0', 'name the header alone', argument);
  for (const name of names) sourceFile(call.scope, name);
  return resolve(call.scope.sourceDir, header);
}

function readInstallDir(
  call: BuiltinCall,
  kind: BuildTargetKind,
  { install, install_dir }: TargetArgs,
): string | undefined {
  if (install_dir.length > 1)
    throw new BuildError("the target has one output, so 'install_dir' takes one folder", { argument: 'install_dir' });
  const [directory = true] = install_dir;
  if (!install || directory === false || (call.scope.place.forBuildMachine && call.build.isCross)) return undefined;
  return directory === true ? defaultInstallDir(call.scope, kind) : directory;
}

function isPositionIndependent(
  kind: BuildTargetKind,
  args: TargetArgs,
  setting: (name: string) => OptionValue | undefined,
): boolean {
  const hasFlag = (flag: string): boolean => args.c_args.includes(flag) || args.cpp_args.includes(flag);
  if (kind === 'executable') return hasFlag('-fPIE') || (args.pie ?? setting('b_pie') === true);
  return kind !== 'static_library' || hasFlag('-fPIC') || (args.pic ?? setting('b_staticpic') !== false);
}

function exportsSymbols({ export_dynamic, implib }: TargetArgs): boolean {
  if (export_dynamic && implib === false)
    throw new BuildError('export_dynamic: true cannot go with implib: false', { argument: 'implib' });
  return export_dynamic === true || Boolean(implib);
}

/** Adds an executable or a library to the graph. */
export function declareBuildTarget(
  call: BuiltinCall,
  kind: BuildTargetKind,
  args: TargetArgs,
  half?: Half,
): BuildTarget {
  const { scope, build } = call;
  const { graph } = build;
  checkName(call, args.name);
  const machine = scope.machineFor(args.native);
  const overrideOptions = build.options.readOverrides(args.override_options, scope.place.id, machine);
  const setting = (name: string): OptionValue | undefined => overrideOptions[name] ?? scope.option(name, machine);
  const inherited = inheritedFrom(
    graph,
    args.dependencies.map(({ node }) => node.id),
  );

  const given = readSources(call, args);
  const sources = uniqueSources([...given.sources, ...inherited.sources]);
  const crate = readCrate(call, kind, args, sources, given.structures);
  if (crate && !crate.layout) sources.push(...given.structures.flatMap(laidOutModules));
  const objects = [...given.objects, ...inherited.objects];
  const languages = languagesOf(call, crate ? [crate.root, ...sources] : sources, machine);
  const cythonLanguage = languages.includes('cython')
    ? setting('cython_language') === 'cpp'
      ? 'cpp'
      : 'c'
    : undefined;
  if (cythonLanguage && !languages.includes(cythonLanguage)) {
    build.toolchains.require(cythonLanguage, machine);
    languages.push(cythonLanguage);
  }

  const pairsHalves = half !== undefined && setting('default_both_libraries') === 'auto';
  const matching = (library: LibraryInput): LibraryInput =>
    libraryHalf(graph, library, kind === 'static_library' ? kind : 'shared_library');
  const libraries = toLibraryInputs(args.link_with).concat(inherited.linkWith);
  const linkWith = uniqueLibraries(pairsHalves ? libraries.map(matching) : libraries);
  const wholeLibraries = [...toLibraryInputs(args.link_whole), ...inherited.linkWhole];
  const linkWhole = uniqueLibraries(wholeLibraries.map((library) => toWholeLibrary(graph, library)));
  const neededLanguages = [...languages, ...inherited.languages];
  const allLanguages = linkedLanguages(call, neededLanguages, [...linkWith, ...linkWhole, ...objects]);
  if (!crate && sources.length + objects.length + linkWith.length + linkWhole.length === 0)
    call.warn(`the target '${args.name}' has no sources`);

  const { file, soname, aliases } = fileNames(kind, args, build.toolchains.machine(machine), crate);
  const output = outputPath(folderOf(call, args), args.name, file);
  const [languageArgs, argumentFiles] = readLanguageArgs(call, kind, args);
  const installDir = readInstallDir(call, kind, args);
  const isUnity = setting('unity') === 'on' || (setting('unity') === 'subprojects' && scope.place.subproject !== '');
  const headers = {
    c: readPrecompiledHeader(call, 'c_pch', args.c_pch),
    cpp: readPrecompiledHeader(call, 'cpp_pch', args.cpp_pch),
  };
  const declared: BuildTarget = {
    id: targetIdOf(call, kind, args, crate),
    span: call.span,
    kind,
    crate,
    name: args.name,
    project: scope.place.id,
    machine,
    sourceDir: scope.sourceDir,
    buildDir: scope.buildDir,
    privateDir: `${output}.p`,
    outputs: [output],
    buildByDefault: args.build_by_default || installDir !== undefined,
    sources: half?.reuses ? [] : sources,
    objects: half?.reuses ? [half.reuses] : objects,
    extraFiles: [...args.extra_files.map((name) => sourceFile(scope, name).input), ...inherited.extraFiles],
    languages: half?.reuses ? [] : languages,
    cythonLanguage,
    languageArgs,
    includeDirectories: uniqueIncludes(
      toIncludeDirectories(call, args.include_directories).concat(inherited.includeDirectories),
    ),
    implicitIncludeDirectories: args.implicit_include_directories,
    dependencies: inherited.dependencies,
    compileDepends: [...argumentFiles, ...toPathInputs(scope, args.depend_files)],
    overrideOptions,
    precompiledHeaders: setting('b_pch') === false ? {} : headers,
    symbolVisibility: args.gnu_symbol_visibility,
    positionIndependent: isPositionIndependent(kind, args, setting),
    unitySize: isUnity ? Number(setting('unity_size')) : 0,
    linkedLanguages: args.link_language && !crate ? [args.link_language] : allLanguages,
    linkLanguage: crate ? 'rust' : chooseLinkLanguage(call, kind, machine, allLanguages, args.link_language),
    linkWith,
    linkWhole,
    linkArgs: args.link_args,
    linkEarlyArgs: args.link_early_args,
    linkDepends: toPathInputs(scope, args.link_depends),
    buildRpath: args.build_rpath,
    installRpath: args.install_rpath,
    exportDynamic: kind === 'executable' && exportsSymbols(args),
    prelink: kind === 'static_library' && args.prelink === true,
    soname,
    aliases,
    installDir,
    sharedOnly: call.name.startsWith('shared_'),
    twin: half && targetIdOf(call, kind === 'static_library' ? 'shared_library' : 'static_library', args, crate),
  };
  const target = isCrateTarget(declared) ? completeCrate(call, declared) : declared;
  checkLinks(call, target);
  if (kind === 'static_library' && !crate) build.toolchains.requireArchiver(machine);
  graph.addTarget(target);
  for (const { name } of aliases) graph.claimOutput(join(dirname(output), name), call.span);
  installBuildTarget(call, target, { mode: args.install_mode, tag: args.install_tag });
  scope.arguments.freeze(call.span);
  build.globalArguments.freeze(call.span);
  return target;
}
