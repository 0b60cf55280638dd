import { basename } from 'node:path';
import {
  addCustomTarget,
  assertionsDisabled,
  BuildError,
  choice,
  dependency,
  ExtractedObjects,
  flatten,
  GeneratedListObject,
  getCompiler,
  includeObject,
  oneOf,
  inputValue,
  isBuildTarget,
  many,
  nonEmptyList,
  ProgramObject,
  signature,
  str,
  TargetObject,
  includedFolders,
  versionMeets,
  withNestedDependencies,
  type Args,
  type Call,
  CustomTargetObject,
  type Dependency,
  type InputValue,
} from '../../interpreter/module-api.js';
import { findTool, languageOfHeader } from './binding-tools.js';

export const BINDGEN = signature({
  doc: 'Makes Rust declarations from a C or C++ header, with the defines and include folders of the project.',
  returns: 'custom_tgt',
  keywords: {
    input: nonEmptyList(inputValue).doc('The header, and then what must be built before it is read.'),
    output: str,
    output_inline_wrapper: str
      .optional()
      .since('1.3.0')
      .doc('A C file to make, with wrappers for the `static inline` functions. It needs bindgen 0.65.'),
    include_directories: many(oneOf(includeObject, str.since('1.0.0'))),
    c_args: many(str).doc('Arguments for Clang.'),
    args: many(str).doc('Arguments for bindgen.'),
    dependencies: many(dependency).since('1.0.0'),
    language: choice('c', 'cpp').optional().since('1.4.0').doc("The default comes from the header's suffix."),
    bindgen_version: many(str).since('1.4.0').doc("Conditions on bindgen's version."),
  },
});

type BindgenArgs = Args<typeof BINDGEN>;

/** The project's arguments are for its own compiler, so Clang gets only those that change what a header declares. */
const TAKES_VALUE = /^(-[DUI]|-isystem|-idirafter|-iquote|-include|--sysroot)$/;
const SHAPES_DECLARATIONS =
  /^(-[DUI]|-isystem|-idirafter|-iquote|-include|--sysroot|-std=|-nostdinc|-f(no-)?(short-enums|short-wchar|(un)?signed-char|pack-struct))/;

function headerName(header: InputValue | undefined): string {
  const isBuilt = header instanceof TargetObject && isBuildTarget(header.node);
  if (header === undefined || isBuilt || header instanceof ExtractedObjects || header instanceof ProgramObject)
    throw new BuildError("the first 'input' must be a header, not something compiled", { argument: 'input' });
  if (header instanceof GeneratedListObject) return basename(header.node.steps[0]?.outputs[0] ?? '');
  if (header instanceof TargetObject) return basename(header.outputs[0]?.path ?? '');
  return basename(typeof header === 'string' ? header : header.path);
}

function clangArguments(
  call: Call,
  args: BindgenArgs,
  language: 'c' | 'cpp',
  dependencies: readonly Dependency[],
): string[] {
  const { project } = call;
  const property = project.invokeMethod('meson', 'get_external_property', ['bindgen_clang_arguments', []]) ?? [];
  const includes = [
    ...includedFolders(call, args.include_directories),
    ...dependencies.flatMap((each) => each.includeDirectories),
  ];
  const folders = includes.flatMap(({ directories }) =>
    directories.flatMap(({ source, build }) => (build === undefined ? [source] : [source, build])),
  );
  const option = project.option(`${language}_args`);
  const general = [...project.addedArguments(language), ...(typeof option === 'object' ? option : [])];
  const standard = String(project.option(`${language}_std`) ?? 'none');
  return [
    ...flatten([property]).filter((word) => typeof word === 'string'),
    ...args.c_args,
    '-D_FILE_OFFSET_BITS=64',
    ...folders.map((folder) => `-I${folder}`),
    ...(assertionsDisabled((name) => project.option(name)) ? ['-DNDEBUG'] : []),
    ...dependencies.flatMap(({ compileArgs }) => compileArgs),
    ...general.filter((arg, index) => SHAPES_DECLARATIONS.test(arg) || TAKES_VALUE.test(general[index - 1] ?? '')),
    ...(language === 'cpp' ? ['-x', 'c++'] : []),
    ...(standard === 'none' ? [] : [`-std=${standard}`]),
  ];
}

/** Before 0.71, bindgen refuses a version of Rust that is newer than itself, and knows no editions. */
function rustArguments(call: Call, version: string, given: readonly string[]): string[] {
  if (!versionMeets(version, '>=0.71') || !call.project.languages().includes('rust')) return [];
  const edition = String(call.project.option('rust_std'));
  const wanted = { '--rust-target': getCompiler(call, 'rust').node.version, '--rust-edition': edition };
  return Object.entries(wanted)
    .filter(([flag, value]) => value !== 'none' && value !== '2015' && !given.some((arg) => arg.startsWith(flag)))
    .flat();
}

function wrapperArguments(version: string, wrapper: string | undefined): string[] {
  if (wrapper === undefined) return [];
  if (versionMeets(version, '>=0.65'))
    return ['--experimental', '--wrap-static-fns', '--wrap-static-fns-path', '@OUTPUT1@'];
  throw new BuildError(`'output_inline_wrapper' needs bindgen 0.65, and this is ${version}`, {
    argument: 'output_inline_wrapper',
  });
}

export function bindgen(call: Call, args: BindgenArgs): CustomTargetObject {
  const { project } = call;
  const { input, output, output_inline_wrapper: wrapper } = args;
  const header = headerName(input[0]);
  const language = args.language ?? languageOfHeader(header, 'input');
  const { tool, version } = findTool(call, 'bindgen', args.bindgen_version);
  const dependencies = withNestedDependencies(
    project.nodes,
    args.dependencies.map(({ node }) => node.id),
  );
  const generated = dependencies
    .flatMap(({ sources }) => sources)
    .flatMap((source) => {
      const maker = source.kind === 'output' ? project.nodes.target(source.target) : undefined;
      return maker?.kind === 'custom' ? [new CustomTargetObject(maker)] : [];
    });
  return addCustomTarget(call, {
    name: `rustmod-bindgen-${output.replaceAll('/', '_')}`,
    input,
    output: wrapper === undefined ? [output] : [output, wrapper],
    command: [
      ...[tool, '@INPUT0@', '--output', '@OUTPUT0@', ...args.args],
      ...rustArguments(call, version, args.args),
      ...wrapperArguments(version, wrapper),
      ...['--', ...clangArguments(call, args, language, dependencies), '-MD', '-MQ', '@OUTPUT0@', '-MF', '@DEPFILE@'],
    ],
    depfile: `${output}.d`,
    depends: generated,
  });
}
