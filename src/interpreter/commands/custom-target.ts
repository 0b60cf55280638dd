import { basename, join, relative } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { CustomTarget } from '../../graph/command-target.js';
import type { ObjectsInput, SourceInput } from '../../graph/inputs.js';
import { isWithin } from '../../host/paths.js';
import { generatedOutputs } from '../../planner/commands/generated-outputs.js';
import { substituteInputNames } from '../../planner/commands/placeholders.js';
import { isHeader } from '../../toolchain/languages.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, many, oneOf, str, type TypeOf } from '../../values/types.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import { file } from '../files/file.js';
import { sourceValue, toPathInputs, toSourceInputs } from '../files/inputs.js';
import type { Call } from '../module.js';
import { ExtractedObjects, extractedObjects } from '../targets/objects.js';
import { buildTimeCommand, commandList, dependsList, filesBehind, nonEmptyList, toArguments } from './command-words.js';
import { CustomTargetObject } from './custom-target-object.js';
import { environmentValue } from './environment.js';
import { INSTALL_KEYWORDS, installOutputs } from './output-install.js';
import { buildSubdir, outputDirectory, parseDepfileName, parseOutputName, type OutputName } from './output-names.js';
import { ProgramObject, program } from './program.js';

/** An item of the `input:` keyword. */
export const inputValue = oneOf(sourceValue, extractedObjects, program.since('1.11.2'));
export type InputValue = TypeOf<typeof inputValue>;

const CUSTOM_TARGET = signature({
  doc: 'Declares files that a command makes during the build. The name defaults to that of the first output.',
  returns: 'custom_tgt',
  positional: { name: str.optional() },
  keywords: {
    command: commandList.doc('The program and its arguments, with placeholders such as `@INPUT@` and `@OUTPUT@`.'),
    input: many(inputValue),
    output: nonEmptyList(str).doc(
      'The names that it makes. One may lie in a subfolder, and one that ends in `/` is a whole folder.',
    ),
    build_subdir: buildSubdir,
    build_by_default: bool.optional().since('0.40.0').doc('The default is the value of `install`.'),
    build_always_stale: bool.optional().since('0.47.0').doc('Runs the command whenever the outputs are asked for.'),
    build_always: bool
      .optional()
      .deprecated('0.47.0', 'use build_by_default and build_always_stale')
      .doc('The default for `build_by_default`. As in Meson 1.12, it does not make the target stale.'),
    capture: bool.default(false).doc('Writes the standard output of the command to the one output.'),
    feed: bool.default(false).since('0.59.0').doc('Gives the command the one input as its standard input.'),
    console: bool.default(false).since('0.48.0').doc('Gives the command the terminal to itself.'),
    depends: dependsList,
    depend_files: many(oneOf(str, file)).doc('Further files whose change runs the command again.'),
    depfile: str.optional().doc("A file in Make's syntax, in which the command lists what it read."),
    env: environmentValue.default([]).since('0.57.0'),
    ...INSTALL_KEYWORDS,
  },
});

type CustomTargetArgs = Args<typeof CUSTOM_TARGET>;

/** The arguments of `custom_target()`, for a module or another built-in that declares one. */
export interface CustomTargetRequest extends Partial<Omit<CustomTargetArgs, 'build_subdir' | 'build_always'>> {
  readonly command: CustomTargetArgs['command'];
  readonly output: readonly string[];
  /** An absolute folder to build in. The default is the current build folder. */
  readonly outputDir?: string;
  /** No placeholder or backslash in the command is rewritten. */
  readonly verbatim?: boolean;
  /** What the build says of it, in place of the names of its outputs. */
  readonly description?: string;
}

function toInputs({ scope }: BuiltinCall, values: readonly InputValue[]): (SourceInput | ObjectsInput)[] {
  return values.flatMap((value): readonly (SourceInput | ObjectsInput)[] => {
    if (value instanceof ExtractedObjects) return [value.input];
    return value instanceof ProgramObject ? filesBehind([value]) : toSourceInputs(scope, [value]);
  });
}

/** The names of the inputs, as `@PLAINNAME@` and `@BASENAME@` see them. */
function inputNames(call: BuiltinCall, inputs: readonly (SourceInput | ObjectsInput)[]): string[] {
  const { graph } = call.build;
  return inputs.flatMap((input) => {
    if (input.kind === 'generated') return generatedOutputs(graph, input.list);
    if (input.kind !== 'objects') return [input.path];
    const owner = graph.target(input.target);
    const sources = input.sources ?? ('sources' in owner ? owner.sources : []);
    return inputNames(call, sources)
      .filter((source) => !isHeader(source))
      .map((source) => `${source.startsWith('/') ? relative(owner.sourceDir, source) : source}.o`.replaceAll('/', '_'));
  });
}

function readOutput(call: BuiltinCall, template: string, inputs: readonly string[]): OutputName {
  const blame = { argument: 'output', value: template };
  if (template.includes('@INPUT')) {
    const notes = ['name it after the input with @PLAINNAME@ or @BASENAME@'];
    throw new BuildError(`the output '${template}' must not contain @INPUT@`, { ...blame, notes });
  }
  try {
    return parseOutputName(call, substituteInputNames(template, inputs));
  } catch (error) {
    if (error instanceof BuildError) error.blame = { ...error.blame, ...blame };
    throw error;
  }
}

/** A folder that is an output gets emptied, so nothing else may live in it. */
function assertFolderIsFree({ build }: BuiltinCall, folder: string): void {
  const name = relative(build.buildDir, folder);
  const holdsSources = isWithin(folder, build.sourceDir);
  if (!holdsSources && !build.host.status(join(build.sourceDir, name, 'meson.build'))) return;
  const use = holdsSources ? 'holds the source folder' : `is the build folder of '${name}/meson.build'`;
  throw new BuildError(`the output folder '${name}/' ${use}`, {
    argument: 'output',
    notes: ['it is emptied whenever it is made, so give it a name of its own'],
  });
}

function checkStreams(request: CustomTargetRequest, outputs: readonly OutputName[], inputCount: number): void {
  const uses = (placeholder: string): boolean =>
    !request.verbatim && request.command.some((word) => typeof word === 'string' && word.includes(placeholder));
  const problems: readonly (readonly ['capture' | 'feed', boolean | undefined, string])[] = [
    ['capture', outputs.length > 1 || outputs[0]?.isFolder, 'needs exactly one output, which is a file'],
    ['capture', request.console, "cannot go with 'console'"],
    ['capture', uses('@OUTPUT@'), 'writes the output itself, so the command must not contain @OUTPUT@'],
    ['feed', inputCount !== 1, 'needs exactly one input'],
    ['feed', uses('@INPUT@'), 'reads the input itself, so the command must not contain @INPUT@'],
  ];
  for (const [argument, applies, problem] of problems) {
    if (request[argument] && applies) throw new BuildError(`'${argument}' ${problem}`, { argument });
  }
}

/** Declares a custom target as `custom_target()` would, but with no regard to the project's `meson_version`. */
export function addCustomTarget(moduleCall: Call, request: CustomTargetRequest): CustomTargetObject {
  const call = asBuiltinCall(moduleCall);
  const { scope, build } = call;
  const { outputDir = scope.buildDir, install = false, install_dir = [], install_tag = [] } = request;
  const inputs = toInputs(call, request.input ?? []);
  const names = inputNames(call, inputs);
  const outputs = request.output.map((template) => readOutput(call, template, names));
  const paths = outputs.map(({ name }) => `${outputDir}/${name}`);
  const folders = paths.filter((_, index) => outputs[index]?.isFolder);
  const name = request.name || (outputs[0]?.name ?? '');

  checkStreams(request, outputs, names.length);
  for (const folder of folders) assertFolderIsFree(call, folder);
  const repeated = paths.find((path, index) => paths.indexOf(path) < index);
  if (repeated) throw new BuildError(`the output '${basename(repeated)}' is named twice`, { argument: 'output' });

  const command = buildTimeCommand(call, request.command);
  const depfile = request.depfile && parseDepfileName(call, substituteInputNames(request.depfile, names.slice(0, 1)));
  const target = build.graph.addTarget<CustomTarget>({
    kind: 'custom',
    id: build.graph.targetId(outputDir, name, 'cus'),
    span: call.span,
    name,
    project: scope.place.id,
    sourceDir: scope.sourceDir,
    buildDir: scope.buildDir,
    outputDir,
    privateDir: `${paths[0]}.p`,
    outputs: paths,
    folders,
    inputs,
    command: toArguments(command),
    depends: [
      ...filesBehind([...command, ...(request.depends ?? [])]),
      ...toPathInputs(scope, request.depend_files ?? []),
    ],
    env: request.env ?? [],
    depfile: depfile ? `${outputDir}/${depfile}` : undefined,
    capture: request.capture ?? false,
    feed: request.feed ?? false,
    console: request.console ?? false,
    alwaysStale: request.build_always_stale ?? false,
    buildByDefault: request.build_by_default ?? install,
    verbatim: request.verbatim,
    description: request.description,
  });
  installOutputs(call, target, { install, install_dir, install_tag, install_mode: request.install_mode });
  return new CustomTargetObject(target);
}

export class CustomTargetFunctions {
  @typedKwargs(CUSTOM_TARGET)
  customTarget(call: BuiltinCall, { build_always, build_subdir, ...args }: CustomTargetArgs): CustomTargetObject {
    if (args.name === undefined) call.usesNewFeature('custom_target() with no name', '0.60.0');
    if (args.name?.includes('/'))
      call.warn(`the name '${args.name}' has a '/', which does not choose a folder`, { argument: 0 });
    if (build_always !== undefined && args.build_always_stale !== undefined) {
      throw new BuildError("'build_always' cannot go with 'build_always_stale'", { argument: 'build_always' });
    }
    return addCustomTarget(call, {
      ...args,
      outputDir: outputDirectory(call, build_subdir),
      build_by_default: args.build_by_default ?? build_always,
    });
  }
}
