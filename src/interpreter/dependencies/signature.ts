import { METHODS, type Method } from '../../dependencies/finder.js';
import { optionSettings } from '../../options/assignment.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, choice, listOf, many, str, type Type } from '../../values/types.js';
import { required } from '../project/feature-option.js';
import { includeType } from './dependency-object.js';

/** The older names of `config-tool`, with the versions that deprecated them. Each works for any dependency. */
const TOOL_METHODS = {
  sdlconfig: '0.44.0',
  'cups-config': '0.44.0',
  'pcap-config': '0.44.0',
  'libwmf-config': '0.44.0',
  qmake: '0.58.0',
};
type ToolMethod = keyof typeof TOOL_METHODS;

function isToolMethod(name: string): name is ToolMethod {
  return Object.hasOwn(TOOL_METHODS, name);
}

const method: Type<Method> = choice(...METHODS, ...Object.keys(TOOL_METHODS).filter(isToolMethod)).map(
  (name, { notices, argument }) => {
    if (!isToolMethod(name)) return name;
    notices.usesDeprecated(`the method '${name}'`, TOOL_METHODS[name], "use 'config-tool'", argument);
    return 'config-tool';
  },
);

/** The keywords that change what is found. Requests that differ in them are answered apart. */
export const VARIANT_KEYWORDS = {
  method: method
    .default('auto')
    .since('0.40.0')
    .doc('Looks in this way alone. Those after `dub` are older names of `config-tool`.'),
  language: str.optional().since('0.42.0').doc('For the few dependencies that differ by language, such as `openmp`.'),
  modules: many(str).doc('The parts that are needed: CMake targets, Boost libraries, LLVM components or BLAS options.'),
  optional_modules: many(str).doc('Like `modules`, but left out where they are missing.'),
  components: many(str).since('0.54.0').doc("The `COMPONENTS` for CMake's `find_package()`."),
  cmake_args: many(str).since('0.50.0'),
  cmake_module_path: many(str).since('0.50.0').doc("Folders with `FindNAME.cmake` files, from the project's root."),
  cmake_package_version: str.default('').since('0.57.0').doc("The version for CMake's `find_package()`."),
  main: bool.default(false).doc('For `gtest` and `gmock`: use their `main()`.'),
  embed: bool.default(false).doc('For `python3`: link with the interpreter.'),
  threading: choice('multi', 'single').default('multi').doc('For `boost`: which build of its libraries to take.'),
  private_headers: bool.default(false).doc('For Qt, whose lookup kaon does not support.'),
};

export const DEPENDENCY = signature({
  doc: 'Finds a library on the system, or builds it as a subproject. Of several names, the first that is found is taken.',
  returns: 'dep',
  rest: str,
  minRest: 1,
  keywords: {
    required,
    version: many(str).since('0.37.0').doc("Conditions such as `'>=1.2'`. An unknown version meets none."),
    static: bool.optional().doc('Asks for static libraries. The default is the option `prefer_static`.'),
    native: bool.default(false).doc('Finds it for the build machine.'),
    include_type: includeType.optional().since('0.52.0').doc('Whether its headers count as system headers.'),
    fallback: listOf(str)
      .check((words) => (words.length > 2 ? 'takes a subproject and at most one variable' : undefined))
      .optional()
      .doc('The subproject to use when the system lacks it, and the variable there that holds the dependency.'),
    allow_fallback: bool
      .optional()
      .since('0.56.0')
      .doc('Whether a subproject that provides this name may be used. By default it may when it is required.'),
    default_options: optionSettings.since('0.38.0').doc('For the fallback subproject.'),
    not_found_message: str.default('').since('0.50.0').doc('Printed when it is not found.'),
    disabler: bool.default(false).since('0.49.0').doc('Gives a disabler when it is not found.'),
    ...VARIANT_KEYWORDS,
  },
});

export type DependencyArgs = Args<typeof DEPENDENCY>;
