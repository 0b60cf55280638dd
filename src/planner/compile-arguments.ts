import { dirname } from 'node:path';
import type { BuildTarget, PreprocessTarget } from '../graph/build-target.js';
import { concatMap } from '../graph/lists.js';
import type { Compiler } from '../graph/toolchain.js';
import { ArgumentList } from '../toolchain/argument-list.js';
import { compileOptionArgs, listSetting, picArgs, pieArgs, visibilityArgs } from '../toolchain/flags.js';
import type { TargetContext } from './target-context.js';

export type CompileContext = TargetContext<BuildTarget | PreprocessTarget>;

function positionArgs({ target, toolchain }: CompileContext, compiler: Compiler): string[] {
  if (target.kind === 'preprocess' || !target.positionIndependent) return [];
  return (target.kind === 'executable' ? pieArgs : picArgs)(compiler, toolchain.machine);
}

/** The folders of the custom targets among the sources, where their headers are. */
function generatedFolders({ target, planner }: CompileContext): Set<string> {
  const folders = new Set<string>();
  for (const source of target.sources) {
    if (source.kind !== 'output') continue;
    const maker = planner.target(source.target);
    folders.add(maker.kind === 'custom' ? maker.outputDir : maker.buildDir);
  }
  return folders;
}

function optionArgs(context: CompileContext, compiler: Compiler, pchArgs: readonly string[]): readonly string[] {
  const { planner, project, target, toolchain, setting } = context;
  return pchArgs.length === 0 && Object.keys(target.overrideOptions).length === 0
    ? planner.sharedArguments.options(compiler, toolchain.machine, project.settings[target.machine])
    : compileOptionArgs(compiler, toolchain.machine, setting, pchArgs);
}

/** Meson doubles the backslashes in a target's own defines. */
function withDoubledBackslashes(arg: string): string {
  return arg.startsWith('-D') ? arg.replaceAll('\\', '\\\\') : arg;
}

/**
 * The arguments for every source of one language, in Meson's order. A search folder that is added later goes in front
 * of the earlier ones, so the folders are added from the least important to the most.
 */
export function compileArguments(
  context: CompileContext,
  compiler: Compiler,
  pchArgs: readonly string[] = [],
): string[] {
  const { planner, target, setting } = context;
  const { language } = compiler;
  const list = new ArgumentList(compiler);
  const include = (folder: string, system = false): readonly string[] =>
    planner.sharedArguments.include(compiler, folder, system);

  if (target.kind !== 'preprocess') list.add(visibilityArgs(compiler, target.symbolVisibility));
  list.add(optionArgs(context, compiler, pchArgs));
  for (const added of context.addedArguments('compile', language)) list.add(added);
  list.add(listSetting(setting, `${language}_args`));
  const own = target.languageArgs[language] ?? [];
  if (language === 'cython') return list.add(own).toCompileArgs();

  list.add(positionArgs(context, compiler));
  for (const id of target.dependencies.toReversed()) {
    const { compileArgs } = planner.dependency(id);
    if (compileArgs.length === 0) continue;
    list.add(language === 'nasm' ? compileArgs.filter((arg) => arg !== '-pthread') : compileArgs);
  }
  if (target.implicitIncludeDirectories) list.add(concatMap(generatedFolders(context), (folder) => include(folder)));
  for (const { directories, system } of target.includeDirectories.toReversed()) {
    for (const { source, build } of directories.toReversed()) {
      list.add(include(source, system));
      if (build !== undefined) list.add(include(build, system));
    }
  }
  list.add(own.map(withDoubledBackslashes));
  if (target.implicitIncludeDirectories) {
    list.add(include(target.sourceDir));
    list.add(include(target.name.includes('/') ? target.buildDir : dirname(target.privateDir)));
  }
  return list.add(include(target.privateDir)).toCompileArgs();
}
