import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { PreprocessTarget } from '../../graph/build-target.js';
import { withNestedDependencies } from '../../graph/lookup.js';
import type { Compiler, MachineRole } from '../../graph/toolchain.js';
import { substituteInputNames } from '../../planner/commands/placeholders.js';
import { signature, typedKwargs } from '../../values/signature.js';
import type { BuiltinCall } from '../call.js';
import { parseOutputName } from '../commands/output-names.js';
import type { DependencyObject } from '../dependencies/dependency-object.js';
import { toIncludeDirectories, type IncludeValue } from '../files/include-directories.js';
import { toPathInputs, toSourceInputs, type PathValue, type SourceValue } from '../files/inputs.js';
import { TargetObject } from '../files/target-object.js';
import { pathsOf } from './sources.js';

export interface Preprocessing {
  readonly compiler: Compiler;
  readonly machine: MachineRole;
  readonly sources: readonly SourceValue[];
  /** The name of each output, with `@PLAINNAME@` or `@BASENAME@` in it. */
  readonly output: string;
  readonly compileArgs: readonly string[];
  readonly includeDirectories: readonly IncludeValue[];
  readonly dependencies: readonly DependencyObject[];
  readonly depends: readonly PathValue[];
}

const FULL_PATH = signature({ doc: 'The absolute path of the file.', returns: 'str' });

class PreprocessedFile extends TargetObject<PreprocessTarget> {
  readonly typeName = 'custom_idx';

  @typedKwargs(FULL_PATH)
  fullPath(): string {
    return this.outputs[0]?.path ?? '';
  }
}

class Counter {
  next = 0;
}

/** Adds the target of `compiler.preprocess()`, and gives one output for each source. */
export function declarePreprocess(call: BuiltinCall, request: Preprocessing): PreprocessedFile[] {
  const { scope, build } = call;
  const name = `preprocessor_${build.state.get(Counter).next++}`;
  const privateDir = join(scope.buildDir, `${name}.p`);
  // As in Meson, the outputs of plain files come first.
  const sources = toSourceInputs(scope, request.sources).sort(
    (a, b) => Number(a.kind !== 'file') - Number(b.kind !== 'file'),
  );
  const names = sources
    .flatMap((source) => pathsOf(call, source))
    .map((path) => parseOutputName(call, substituteInputNames(request.output, [path])).name);
  if (new Set(names).size < names.length) {
    throw new BuildError('two sources would be preprocessed into one file', {
      argument: 'output',
      notes: ['use @PLAINNAME@ or @BASENAME@ in the name'],
    });
  }
  const dependencies = withNestedDependencies(
    build.graph,
    request.dependencies.map(({ node }) => node.id),
  );
  const generated = dependencies
    .flatMap((dependency) => dependency.sources)
    .filter((source) => source.kind === 'output');
  const target = build.graph.addTarget<PreprocessTarget>({
    id: build.graph.targetId(scope.buildDir, name, 'compile'),
    span: call.span,
    kind: 'preprocess',
    name,
    project: scope.place.id,
    machine: request.machine,
    sourceDir: scope.sourceDir,
    buildDir: scope.buildDir,
    privateDir,
    outputs: names.map((output) => join(privateDir, output)),
    buildByDefault: false,
    sources,
    languages: [request.compiler.language],
    languageArgs: { [request.compiler.language]: request.compileArgs },
    includeDirectories: [
      ...toIncludeDirectories(call, request.includeDirectories),
      ...dependencies.flatMap((dependency) => dependency.includeDirectories),
    ],
    implicitIncludeDirectories: true,
    dependencies: dependencies.map(({ id }) => id),
    compileDepends: [...toPathInputs(scope, request.depends), ...generated],
    overrideOptions: {},
  });
  return target.outputs.map((path) => new PreprocessedFile(target, [path]));
}
