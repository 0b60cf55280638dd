import { dirname, isAbsolute, join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Target } from '../../graph/graph.js';
import { PRIVATE_DIR } from '../../host/paths.js';
import { str, type Type } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';

export interface OutputName {
  /** Relative to the folder that the rule builds in, and with no slash at its end. */
  readonly name: string;
  /** It was written with a slash at its end, and stands for a whole folder. */
  readonly isFolder: boolean;
}

const OWN_FOLDERS = [PRIVATE_DIR, 'meson-info', 'meson-logs'];

/** Checks the name of an output, once its placeholders are filled in. */
export function parseOutputName(call: BuiltinCall, text: string, argument = 'output'): OutputName {
  const refuse = (problem: string, ...notes: string[]): BuildError =>
    new BuildError(`the ${argument} '${text}' ${problem}`, { argument, value: text, notes });
  const parts = text.split('/').filter((part) => part !== '' && part !== '.');
  const stayInside = 'outputs lie in the current build folder, or below it';
  if (isAbsolute(text)) throw refuse('must not be an absolute path', stayInside);
  if (parts.includes('..')) throw refuse("must not contain '..'", stayInside);
  if (text.trim() === '' || parts.length === 0) throw refuse('needs a name');
  if (text.includes('\\')) throw refuse('must not contain a backslash', "separate folders with '/'");
  if (/[\n\r\0]/.test(text)) throw refuse('must not contain a line break or a NUL');
  if (parts.length > 1 && call.scope.buildDir === call.build.buildDir && OWN_FOLDERS.includes(parts[0] ?? '')) {
    throw refuse(`would lie in '${parts[0]}', which is kaon's own folder`);
  }
  const isFolder = text.endsWith('/');
  if (text.includes('/')) call.usesExtension(isFolder ? 'a folder as an output' : 'an output in a subfolder', argument);
  return { name: parts.join('/'), isFolder };
}

/** Checks the name of a depfile, which follows the rules for outputs. */
export function parseDepfileName(call: BuiltinCall, text: string): string {
  const { name, isFolder } = parseOutputName(call, text, 'depfile');
  if (isFolder) throw new BuildError(`the depfile '${text}' must be a file, not a folder`, { argument: 'depfile' });
  return name;
}

/**
 * Meson lets a target overwrite a file that setup wrote under a plain name. Once all rules are known, this refuses the
 * clashes that Meson cannot have: with an output in a subfolder, or with a whole folder.
 */
export function guardConfiguredFile({ build, span }: BuiltinCall, path: string): void {
  const { graph } = build;
  const namesItPlainly = (target: Target): boolean =>
    target.outputs.includes(path) &&
    (target.kind !== 'custom' || (target.outputDir === dirname(path) && !target.folders.includes(path)));
  build.finishers.push(() => {
    if (graph.outputOwner(path) && ![...graph.targets.values()].some(namesItPlainly)) graph.claimOutput(path, span);
  });
}

/** The `build_subdir:` keyword. */
export const buildSubdir: Type<string> = str
  .default('')
  .since('1.10.0')
  .doc('A folder below the current build folder to build in. It does not change where the result is installed.');

/** The absolute folder that a rule with this `build_subdir` builds in. */
export function outputDirectory({ scope, build }: BuiltinCall, subdir: string): string {
  if (subdir === '') return scope.buildDir;
  const refuse = (problem: string): BuildError =>
    new BuildError(`build_subdir '${subdir}' ${problem}`, { argument: 'build_subdir' });
  if (isAbsolute(subdir)) throw refuse('must not be an absolute path');
  if (subdir.includes('..')) throw refuse("must not contain '..'");
  if (build.host.status(join(scope.sourceDir, subdir))) throw refuse('is also the name of a source file or folder');
  return join(scope.buildDir, subdir).replace(/\/$/, '');
}
