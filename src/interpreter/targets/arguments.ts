import { BuildError } from '../../diagnostics/diagnostic.js';
import { withNestedDependencies } from '../../graph/lookup.js';
import type { Language } from '../../graph/toolchain.js';
import { includeArgs } from '../../toolchain/flags.js';
import { isLanguage } from '../../toolchain/languages.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, listOf, str } from '../../values/types.js';
import type { ArgumentSet } from '../argument-set.js';
import type { BuiltinCall } from '../call.js';
import { dependency } from '../dependencies/dependency-object.js';

const KEYWORDS = {
  language: listOf(str).doc('The languages that they are for.'),
  native: bool.optional().doc('For targets of the build machine, in place of those of the host machine.'),
};
const WORDS = { rest: str, keywords: KEYWORDS };

const ADD_PROJECT_ARGUMENTS = signature({ doc: 'Adds compile arguments to every target of this project.', ...WORDS });
const ADD_PROJECT_LINK_ARGUMENTS = signature({ doc: 'Adds link arguments to every target of this project.', ...WORDS });
const ADD_GLOBAL_ARGUMENTS = signature({
  doc: 'Adds compile arguments to every target, in subprojects too.',
  ...WORDS,
});
const ADD_GLOBAL_LINK_ARGUMENTS = signature({
  doc: 'Adds link arguments to every target, in subprojects too.',
  ...WORDS,
});
const ADD_PROJECT_DEPENDENCIES = signature({
  doc: 'Adds the compile and link arguments of dependencies to every target of this project.',
  since: '0.63.0',
  rest: dependency,
  keywords: KEYWORDS,
});

/** Arguments that a built-in option gives more portably. */
const OPTION_FOR_ARGUMENT: readonly (readonly [RegExp, string])[] = [
  [/^-W(all|extra|pedantic)$/, 'warning_level'],
  [/^-O[023s]$/, 'optimization'],
  [/^-Werror$/, 'werror'],
  [/^-g$/, 'debug'],
  [/^-fsanitize/, 'b_sanitize'],
  [/^-std=/, 'c_std or cpp_std'],
];

function adviseOptions(call: BuiltinCall, words: readonly string[]): void {
  for (const word of words) {
    const option = OPTION_FOR_ARGUMENT.find(([pattern]) => pattern.test(word))?.[1];
    if (option !== undefined) call.warn(`the built-in option ${option} does what '${word}' does, for every compiler`);
  }
}

/** Arguments for a language that kaon does not build can reach no target. */
function builtLanguages(names: readonly string[]): Language[] {
  return names.map((name) => name.toLowerCase()).filter(isLanguage);
}

function add(
  call: BuiltinCall,
  set: ArgumentSet,
  stage: 'compile' | 'link',
  { rest, language, native }: Args<typeof ADD_PROJECT_ARGUMENTS>,
): void {
  set.assertOpen(call.name);
  adviseOptions(call, rest);
  for (const name of builtLanguages(language)) set.add(call.scope.machineFor(native), stage, name, rest);
}

function globalArguments(call: BuiltinCall): ArgumentSet {
  if (call.scope.place.subproject === '') return call.build.globalArguments;
  throw new BuildError(`a subproject cannot call ${call.name}()`, {
    notes: [`use ${call.name.replace('global', 'project')}()`],
  });
}

export class ArgumentFunctions {
  @typedKwargs(ADD_PROJECT_ARGUMENTS)
  addProjectArguments(call: BuiltinCall, args: Args<typeof ADD_PROJECT_ARGUMENTS>): void {
    add(call, call.scope.arguments, 'compile', args);
  }

  @typedKwargs(ADD_PROJECT_LINK_ARGUMENTS)
  addProjectLinkArguments(call: BuiltinCall, args: Args<typeof ADD_PROJECT_LINK_ARGUMENTS>): void {
    add(call, call.scope.arguments, 'link', args);
  }

  @typedKwargs(ADD_GLOBAL_ARGUMENTS)
  addGlobalArguments(call: BuiltinCall, args: Args<typeof ADD_GLOBAL_ARGUMENTS>): void {
    add(call, globalArguments(call), 'compile', args);
  }

  @typedKwargs(ADD_GLOBAL_LINK_ARGUMENTS)
  addGlobalLinkArguments(call: BuiltinCall, args: Args<typeof ADD_GLOBAL_LINK_ARGUMENTS>): void {
    add(call, globalArguments(call), 'link', args);
  }

  @typedKwargs(ADD_PROJECT_DEPENDENCIES)
  addProjectDependencies(call: BuiltinCall, { rest, language, native }: Args<typeof ADD_PROJECT_DEPENDENCIES>): void {
    const { scope, build } = call;
    const machine = scope.machineFor(native);
    const dependencies = withNestedDependencies(
      build.graph,
      rest.map(({ node }) => node.id),
    );
    if (dependencies.some(({ linkWith, linkWhole }) => linkWith.length + linkWhole.length > 0)) {
      throw new BuildError('a dependency of the whole project cannot link with a library of this build', {
        notes: ["pass it in each target's 'dependencies'"],
      });
    }
    scope.arguments.assertOpen(call.name);
    for (const name of language) {
      const compiler =
        isLanguage(name) && scope.languages[machine].has(name) ? build.toolchains.compiler(name, machine) : undefined;
      if (!compiler) throw new BuildError(`the project has not added the language '${name}'`, { argument: 'language' });
      for (const { compileArgs, includeDirectories, linkArgs } of dependencies) {
        const folders = includeDirectories.flatMap(({ directories, system }) =>
          directories
            .flatMap((folder) => [folder.source, ...(folder.build === undefined ? [] : [folder.build])])
            .flatMap((path) => includeArgs(compiler, path, system)),
        );
        scope.arguments.add(machine, 'compile', compiler.language, [...compileArgs, ...folders]);
        scope.arguments.add(machine, 'link', compiler.language, linkArgs);
      }
    }
  }
}
