// The keywords that the compiler's checks share, and what they mean for a check.

import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Dependency } from '../../graph/dependency.js';
import type { IncludeDirectories } from '../../graph/inputs.js';
import { withNestedDependencies } from '../../graph/lookup.js';
import type { Compiler } from '../../graph/toolchain.js';
import type { PrefixOptions } from '../../toolchain/checks/prober.js';
import { familyOf } from '../../toolchain/families/index.js';
import { includeArgs } from '../../toolchain/flags.js';
import type { ArgsOf } from '../../values/signature.js';
import { bool, listOf, many, oneOf, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { dependency } from '../dependencies/dependency-object.js';
import { includeObject, toIncludeDirectories } from '../files/include-directories.js';

export const CHECK_KEYWORDS = {
  args: many(str).doc('More arguments for the compiler.'),
  dependencies: many(dependency).doc('Dependencies to check with. None may be built by this project.'),
  include_directories: many(oneOf(includeObject, str.since('1.10.0'))),
  no_builtin_args: bool.default(false).doc('Leaves out what `c_std` and the other language options stand for.'),
};

export const prefix = oneOf(str, listOf(str).since('1.0.0'))
  .map((text) => (typeof text === 'string' ? text : text.join('\n')))
  .default('')
  .doc('Code to put first, such as `#include` lines.');

export const PREFIX_KEYWORDS = { ...CHECK_KEYWORDS, prefix };

export type CheckArgs = Partial<ArgsOf<typeof PREFIX_KEYWORDS>> & { readonly werror?: boolean };

function isBuiltHere({ sources, linkWith, linkWhole }: Dependency): boolean {
  return sources.length + linkWith.length + linkWhole.length > 0;
}

function folderArgs(compiler: Compiler, includes: readonly IncludeDirectories[]): string[] {
  return includes.flatMap(({ directories, system }) =>
    directories
      .flatMap(({ source, build }) => (build === undefined ? [source] : [source, build]))
      .flatMap((folder) => includeArgs(compiler, folder, system)),
  );
}

export function probeOptions(call: BuiltinCall, compiler: Compiler, given: CheckArgs): PrefixOptions {
  const { args = [], dependencies: direct = [], include_directories: includes = [] } = given;
  const ids = direct.map(({ node }) => node.id);
  const dependencies = withNestedDependencies(call.build.graph, ids);
  if (dependencies.some(isBuiltHere)) {
    throw new BuildError('a check cannot use a dependency with sources or libraries that are yet to be built', {
      argument: 'dependencies',
      notes: ['use partial_dependency(compile_args: true, includes: true) to check with its headers alone'],
    });
  }
  const own = toIncludeDirectories(call, includes).map((include) => ({ ...include, system: false }));
  return {
    prefix: given.prefix,
    args: [...folderArgs(compiler, own), ...(given.werror ? familyOf(compiler).werror : []), ...args],
    compileArgs: dependencies.flatMap((one) => [...folderArgs(compiler, one.includeDirectories), ...one.compileArgs]),
    linkArgs: dependencies.flatMap((one) => one.linkArgs),
    languageOptions: !given.no_builtin_args,
  };
}
