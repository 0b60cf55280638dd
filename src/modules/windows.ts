import { relative, resolve } from 'node:path';
import {
  bool,
  BuildError,
  buildOutput,
  customTarget,
  customTargetIndex,
  CustomTargetObject,
  file,
  FileObject,
  includeValue,
  many,
  Module,
  oneOf,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type IncludeDirectoriesObject,
  type ModuleDefinition,
  type ProgramObject,
  type TargetObject,
  type Value,
} from '../interpreter/module-api.js';

const COMPILE_RESOURCES = signature({
  doc: 'Compiles resource scripts with `windres`. Gives one target for each, to put among the sources of a program.',
  returns: 'array[custom_tgt]',
  rest: oneOf(str, file, customTarget, customTargetIndex.since('0.61.0')),
  minRest: 1,
  keywords: {
    args: many(str).doc('More arguments for the resource compiler.'),
    depend_files: many(oneOf(str, file)).since('0.47.0').doc('Files that the scripts name, such as icons.'),
    depends: many(buildOutput).since('0.47.0').doc('Targets that make such files.'),
    include_directories: many(includeValue),
    implicit_include_directories: bool
      .default(false)
      .since('1.11.0')
      .doc('Also searches the current source and build folders.'),
  },
});

type ResourceArgs = Args<typeof COMPILE_RESOURCES>;
type Script = string | FileObject | TargetObject;

/** Makes windres's preprocessor list the headers that it reads. */
const DEPFILE_ARGS = ['-MD', '-MQ@OUTPUT@', '-MF@DEPFILE@'].map((arg) => `--preprocessor-arg=${arg}`);

function resourceCompiler({ project }: Call): readonly Value[] {
  const configured = project.configuredBinary('windres');
  if (configured) return configured;
  const found = project.invoke('find_program', ['windres'], { required: false }) as ProgramObject;
  if (project.invokeMethod(found, 'found') === true) return [found];
  throw new BuildError('no Windows resource compiler was found', {
    notes: ["name one with WINDRES, or with 'windres' under [binaries] in the cross file"],
  });
}

function includeArgs({ project }: Call, args: ResourceArgs): string[] {
  const folders = args.include_directories
    .map((value) =>
      typeof value === 'string' ? (project.invoke('include_directories', [value]) as IncludeDirectoriesObject) : value,
    )
    .flatMap((value) => value.toList());
  if (args.implicit_include_directories) folders.push(project.buildDir, project.sourceDir);
  return folders.map((folder) => `-I${folder}`);
}

/** A name that tells scripts of the same name in different folders apart. */
function flatName({ project }: Call, script: Script): string {
  const inTree = (path: string, built: boolean): string =>
    relative(built ? project.buildRoot : project.sourceRoot, path).replaceAll('/', '_');
  if (typeof script === 'string') return inTree(resolve(project.sourceDir, script), false);
  if (script instanceof FileObject) return inTree(script.path, script.built);
  return inTree(script.outputs[0]?.path ?? '', true);
}

class Windows extends Module {
  readonly typeName = 'windows';

  @typedKwargs(COMPILE_RESOURCES)
  compileResources(call: Call, args: ResourceArgs): Value {
    const { project } = call;
    const command = [resourceCompiler(call), args.args, includeArgs(call, args), '@INPUT@', '@OUTPUT@', DEPFILE_ARGS];
    for (const arg of args.args.filter((given) => given.includes(' '))) {
      call.warn(`windres may split the argument '${arg}' at its spaces`, { argument: 'args' });
    }
    const scripts = args.rest.flatMap((given) =>
      given instanceof CustomTargetObject ? (project.invokeMethod(given, 'to_list') as Script[]) : [given],
    );
    return scripts.map((script) => {
      const name = flatName(call, script);
      return project.invoke('custom_target', [`Windows resource ${name}`], {
        input: script,
        output: `${name}_@BASENAME@.o`,
        depfile: `${name}.d`,
        command,
        depend_files: args.depend_files,
        depends: args.depends,
      }) as Value;
    });
  }
}

export const WINDOWS_MODULE: ModuleDefinition = {
  doc: 'Compiles Windows resource scripts.',
  create: () => new Windows(),
};
