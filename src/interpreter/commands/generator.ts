import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { CustomTarget, GeneratedList, GeneratorStep } from '../../graph/command-target.js';
import type { PathInput, SourceInput } from '../../graph/inputs.js';
import { isWithin } from '../../host/paths.js';
import { generatedOutputs } from '../../planner/commands/generated-outputs.js';
import { substituteInputNames } from '../../planner/commands/placeholders.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, many, oneOf, str } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { file } from '../files/file.js';
import { sourceValue, toPathInputs, toSourceInputs } from '../files/inputs.js';
import { executable } from '../targets/objects.js';
import { dependsList, filesBehind, nonEmptyList, toArguments } from './command-words.js';
import { environmentValue } from './environment.js';
import { GeneratedListObject } from './generated-list.js';
import { INSTALL_KEYWORDS, installOutputs, type InstallArgs } from './output-install.js';
import { parseDepfileName, parseOutputName, type OutputName } from './output-names.js';
import { program } from './program.js';

const GENERATOR = signature({
  doc: 'Describes how to make files from one input. Each target that uses the result of `process()` gets its own copy of them.',
  returns: 'generator',
  positional: { exe: oneOf(executable, program) },
  keywords: {
    arguments: nonEmptyList(str).doc(
      'The arguments, with placeholders such as `@INPUT@`, `@OUTPUT@` and `@EXTRA_ARGS@`.',
    ),
    output: nonEmptyList(str).doc(
      'The names that it makes, each with `@BASENAME@` or `@PLAINNAME@`. One may lie in a subfolder, and one that ends in `/` is a whole folder.',
    ),
    capture: bool.default(false).since('0.43.0').doc('Writes the standard output of the command to the first output.'),
    depends: dependsList,
    depend_files: many(oneOf(str, file)).extension().doc('Further files whose change runs the command again.'),
    depfile: str.optional().doc("A file in Make's syntax, in which the command lists what it read."),
  },
});

const PROCESS = signature({
  doc: 'Applies the generator to each of these files.',
  returns: 'generated_list',
  rest: sourceValue,
  minRest: 1,
  keywords: {
    extra_args: many(str).doc('What the argument `@EXTRA_ARGS@` stands for.'),
    preserve_path_from: str
      .check((path) => (isAbsolute(path) ? undefined : 'must be an absolute path'))
      .optional()
      .since('0.45.0')
      .doc('The outputs keep the folders that their inputs have below this one.'),
    env: environmentValue.default([]).since('1.3.0'),
    depends: dependsList.since('1.12.0'),
    install: INSTALL_KEYWORDS.install.extension().doc('Builds the outputs by default, and installs them.'),
    install_dir: INSTALL_KEYWORDS.install_dir.extension(),
    install_mode: INSTALL_KEYWORDS.install_mode.extension(),
    install_tag: INSTALL_KEYWORDS.install_tag.extension(),
  },
});

function preservedFolder(source: SourceInput, base: string | undefined): string {
  if (base === undefined) return '';
  const blame = { argument: 'preserve_path_from' };
  if (source.kind === 'generated') throw new BuildError("'preserve_path_from' cannot go with a generated list", blame);
  if (isWithin(resolve(base), source.path)) return relative(base, dirname(source.path));
  throw new BuildError(`'${source.path}' does not lie below '${base}', so its path cannot be preserved`, blame);
}

/** A list has no files of its own, so a target with no command makes the ones to install. */
function installList(call: BuiltinCall, list: GeneratedList, args: InstallArgs): void {
  const { scope, build, span } = call;
  const privateDir = `${scope.buildDir}/meson-${list.id}.p`;
  const place = (path: string): string => `${privateDir}/${path}`;
  const target = build.graph.addTarget<CustomTarget>({
    kind: 'custom',
    id: build.graph.targetId(scope.buildDir, list.id, 'gen'),
    span,
    name: list.id,
    project: scope.place.id,
    sourceDir: scope.sourceDir,
    buildDir: scope.buildDir,
    outputDir: privateDir,
    privateDir,
    outputs: list.steps.flatMap((step) => step.outputs.map(place)),
    folders: list.steps.flatMap((step) => step.folders.map(place)),
    inputs: [{ kind: 'generated', list: list.id }],
    command: [],
    depends: [],
    env: [],
    capture: false,
    feed: false,
    console: false,
    alwaysStale: false,
    buildByDefault: true,
  });
  installOutputs(call, target, args);
}

/** The arguments of `generator()`, with its names checked. They still have their placeholders. */
interface Rule extends Pick<Args<typeof GENERATOR>, 'exe' | 'arguments' | 'capture' | 'depfile'> {
  readonly outputs: readonly OutputName[];
  readonly depends: readonly PathInput[];
}

/** What `generator()` gives. */
export class GeneratorObject extends BuildObject {
  readonly typeName = 'generator';

  constructor(private readonly rule: Rule) {
    super();
  }

  @typedKwargs(PROCESS)
  process(call: BuiltinCall, args: Args<typeof PROCESS>): GeneratedListObject {
    const { graph } = call.build;
    const { exe, arguments: words, capture, depends } = this.rule;
    const sources = toSourceInputs(call.scope, args.rest);
    if (sources.some(({ kind }) => kind !== 'file')) call.usesNewFeature('process() of a generated file', '0.57.0');
    const steps = sources.flatMap((source) => {
      const folder = preservedFolder(source, args.preserve_path_from);
      if (source.kind !== 'generated') return [this.step(source, folder)];
      return generatedOutputs(graph, source.list).map((path) => this.step({ kind: 'private', path }, folder));
    });
    const list = graph.addGeneratedList({
      span: call.span,
      sourceDir: call.scope.sourceDir,
      command: toArguments([exe, ...words]),
      extraArgs: args.extra_args,
      depends: [...depends, ...filesBehind([exe, ...args.depends])],
      env: args.env,
      capture,
      chained: sources.flatMap((source) => (source.kind === 'generated' ? [source.list] : [])),
      steps,
    });
    if (args.install) installList(call, list, args);
    return new GeneratedListObject(list);
  }

  private step(input: GeneratorStep['input'], folder: string): GeneratorStep {
    const { outputs, depfile } = this.rule;
    const place = (template: string): string => {
      const name = substituteInputNames(template, [input.path]);
      if (!name.split('/').some((part) => part === '.' || part === '..')) return join(folder, name);
      throw new BuildError(`'${input.path}' would give the output '${name}', which is not a name of its own`);
    };
    return {
      input,
      outputs: outputs.map(({ name }) => place(name)),
      folders: outputs.filter(({ isFolder }) => isFolder).map(({ name }) => place(name)),
      depfile: depfile === undefined ? undefined : place(depfile),
    };
  }
}

function readOutput(call: BuiltinCall, template: string): OutputName {
  const output = parseOutputName(call, template);
  if (/@(?:BASENAME|PLAINNAME)@/.test(template)) return output;
  throw new BuildError(`the output '${template}' must contain @BASENAME@ or @PLAINNAME@`, {
    argument: 'output',
    value: template,
    notes: ['for an output with a fixed name, use custom_target()'],
  });
}

export class GeneratorFunctions {
  @typedKwargs(GENERATOR)
  generator(call: BuiltinCall, args: Args<typeof GENERATOR>): GeneratorObject {
    const outputs = args.output.map((template) => readOutput(call, template));
    if (args.capture && outputs[0]?.isFolder) {
      throw new BuildError("'capture' needs an output that is a file", { argument: 'capture' });
    }
    return new GeneratorObject({
      ...args,
      outputs,
      depfile: args.depfile === undefined ? undefined : parseDepfileName(call, args.depfile),
      depends: [...filesBehind(args.depends), ...toPathInputs(call.scope, args.depend_files)],
    });
  }
}
