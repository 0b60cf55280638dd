import { dirname, basename, isAbsolute, relative, resolve } from 'node:path';
import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { methodsOf, signature, typedKwargs, type Args } from '../../values/signature.js';
import { many, MISMATCH, str, Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import type { Scope } from '../scope.js';
import { Evaluator } from './evaluator.js';
import { LeaveFile } from './statements.js';

const findable = new Type<BuildObject>('dep | program | subproject | module', (value) =>
  value instanceof BuildObject && methodsOf(value).has('found') ? value : MISMATCH,
);

function problemWithName(name: string): string | undefined {
  if (name === '') return 'must not be empty';
  if (name.includes('..')) return "must not contain '..'";
  return isAbsolute(name) ? 'must be a relative path' : undefined;
}

const SUBDIR = signature({
  doc: 'Runs the `meson.build` of a folder below this one, with the same variables. A folder can be entered once.',
  positional: { folder: str.check(problemWithName) },
  keywords: { if_found: many(findable).since('0.44.0').doc('The folder is skipped unless all of these were found.') },
});
const SUBDIR_DONE = signature({ doc: 'Skips the rest of the current build file.', since: '0.46.0' });

/** Where each folder of a project was entered, by its real path. */
class EnteredFolders {
  readonly spans = new Map<string, Span>();

  constructor({ build, place, info }: Scope) {
    this.spans.set(build.host.realPath(place.sourceDir), info.span);
  }
}

function refuseReservedFolder({ build, scope }: BuiltinCall, folder: string): void {
  if (scope.sourceDir !== build.sourceDir) return;
  if (folder === build.subprojectDir) {
    throw new BuildError(`'${folder}' holds the subprojects`, { argument: 0, notes: ['load one with subproject()'] });
  }
  if (folder.startsWith('meson-')) {
    throw new BuildError("at the top, folder names that start with 'meson-' are reserved", { argument: 0 });
  }
}

function markEntered({ build, scope, span }: BuiltinCall, folder: string, path: string): void {
  const { spans } = scope.state.get(EnteredFolders);
  const real = build.host.realPath(path);
  const earlier = spans.get(real);
  if (earlier) {
    const notes = [{ message: 'it was first entered here', span: earlier }];
    throw new BuildError(`the folder '${folder}' has been entered already`, { argument: 0, notes });
  }
  spans.set(real, span);
}

export class SubdirFunctions {
  @typedKwargs(SUBDIR)
  subdir(call: BuiltinCall, { folder, if_found }: Args<typeof SUBDIR>): void {
    const { scope, build } = call;
    refuseReservedFolder(call, folder);
    if (if_found.some((object) => call.project.invokeMethod(object, 'found') !== true)) return;

    const { sourceDir, buildDir } = scope;
    const path = resolve(sourceDir, folder);
    markEntered(call, folder, path);
    const evaluator = scope.state.get(Evaluator);
    const program = evaluator.loadFile(`${path}/meson.build`);
    if (!program) {
      const notes = build.host.status(path) ? [] : didYouMean(basename(path), build.host.list(dirname(path)));
      throw new BuildError(`there is no file '${relative(build.sourceDir, path)}/meson.build'`, { argument: 0, notes });
    }

    scope.sourceDir = path;
    scope.buildDir = resolve(buildDir, folder);
    try {
      build.host.makeDirectory(scope.buildDir);
      evaluator.runFile(program);
    } finally {
      scope.sourceDir = sourceDir;
      scope.buildDir = buildDir;
    }
  }

  @typedKwargs(SUBDIR_DONE)
  subdirDone(): void {
    throw new LeaveFile();
  }
}
