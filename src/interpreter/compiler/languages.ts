import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Compiler, Language, MachineRole } from '../../graph/toolchain.js';
import { readText } from '../../host/text.js';
import { isLanguage, LANGUAGE_NAMES, LANGUAGES, UNSUPPORTED_LANGUAGES } from '../../toolchain/languages.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, str, type Type } from '../../values/types.js';
import { versionMeets } from '../../values/version.js';
import type { BuiltinCall } from '../call.js';
import { workspaceReading } from '../cargo/early-files.js';
import { required, requirementOf } from '../project/feature-option.js';
import { TargetCompilers } from './target-compilers.js';

function unknownLanguage(name: string): BuildError {
  const supported = `the supported languages are ${LANGUAGE_NAMES.join(', ')}`;
  if (UNSUPPORTED_LANGUAGES.has(name.toLowerCase())) {
    return new BuildError(`the language '${name}' is not supported by kaon`, { value: name, notes: [supported] });
  }
  const suggestions = name === 'c++' ? ["did you mean 'cpp'?"] : didYouMean(name, LANGUAGE_NAMES);
  return new BuildError(`there is no language '${name}'`, { value: name, notes: [...suggestions, supported] });
}

/** The name of a language that kaon supports. */
export const language: Type<Language> = str.map((name) => {
  if (isLanguage(name)) return name;
  throw unknownLanguage(name);
});

/** Where a failure would end setup anyway, evaluation goes on while the compiler is tried. */
function findWhileTrying(call: BuiltinCall, name: Language, role: MachineRole): Compiler | BuildError {
  const { toolchains, finishers } = call.build;
  const assertWorks = (): void => {
    const problem = toolchains.lateProblem(name, role, true);
    if (problem) throw problem.locate(call.span);
  };
  const outcome = toolchains.find(name, role, true);
  finishers.push(assertWorks);
  // A C compiler that cannot link would fail the next check with a less helpful error.
  if (name !== 'rust') toolchains.scheduler.defer(assertWorks);
  return outcome;
}

function addForMachine(call: BuiltinCall, names: readonly string[], role: MachineRole, isRequired: boolean): boolean {
  const { scope, build } = call;
  const unknown = names.find((name) => !isLanguage(name.toLowerCase()));
  if (unknown !== undefined && isRequired) throw unknownLanguage(unknown);
  const languages = names.map((name) => name.toLowerCase()).filter(isLanguage);
  const willCheck = readText(build.host, call.span.file)?.includes('get_compiler(');
  for (const name of languages) build.toolchains.prepare(name, role, willCheck);
  let allFound = unknown === undefined;
  for (const name of languages) {
    const isVital = isRequired && scope.place.subproject === '';
    const found = isVital ? findWhileTrying(call, name, role) : build.toolchains.find(name, role);
    const outcome = isVital ? found : (build.toolchains.lateProblem(name, role) ?? found);
    if (!(outcome instanceof BuildError)) scope.languages[role].add(name);
    else if (isRequired) throw outcome;
    else {
      build.reporter.result(`${LANGUAGES[name].displayName} compiler for the ${role} machine found`, false);
      build.reporter.detail(outcome.message);
      allFound = false;
    }
  }
  return allFound;
}

/**
 * Adds languages to the calling project, and tells whether all were found. Without `native` they are also added for the
 * build machine, where they are never required, and so are looked for only when something needs them.
 */
export function addLanguages(
  call: BuiltinCall,
  names: readonly string[],
  { required: isRequired = true, native }: { required?: boolean; native?: boolean } = {},
): boolean {
  const { scope, build } = call;
  const role = scope.machineFor(native);
  build.state.get(TargetCompilers);
  if (names.includes('nasm')) call.usesNewFeature("the language 'nasm'", '0.64.0');
  const hasCrates = names.includes('rust') && build.host.status(join(scope.place.sourceDir, 'Cargo.lock'));
  const allFound = build.toolchains.scheduler.fillingWaits(hasCrates ? workspaceReading(scope) : undefined, () =>
    addForMachine(call, names, role, isRequired),
  );
  if (native !== undefined || role === 'build') return allFound;
  for (const name of names.map((given) => given.toLowerCase()).filter(isLanguage)) {
    if (!build.isCross && !scope.languages.host.has(name)) continue;
    build.toolchains.offer(name, 'build');
    scope.languages.build.add(name);
  }
  return allFound;
}

export const ADD_LANGUAGES = signature({
  doc: 'Adds languages to the project, as naming them in `project()` does. Tells whether all their compilers were found.',
  returns: 'bool',
  rest: str,
  keywords: {
    required: required.doc('Whether a missing compiler, or a language that kaon lacks, is an error.'),
    native: bool
      .optional()
      .since('0.54.0')
      .doc(
        'Adds them for the build machine alone, or the host alone. Without it, both, but required only for the host.',
      ),
  },
});

/** A project that still works with this version of Meson cannot be asked to pass `native`. */
const LAST_WITHOUT_NATIVE = '0.53.2';

export class LanguageFunctions {
  @typedKwargs(ADD_LANGUAGES)
  addLanguages(call: BuiltinCall, { rest, required: given, native }: Args<typeof ADD_LANGUAGES>): boolean {
    const requirement = requirementOf(given);
    if (requirement.disabled) {
      for (const name of rest) {
        call.build.reporter.status(`Compiler for ${name} skipped: the feature '${requirement.feature}' is disabled`);
      }
      return false;
    }
    const { targetedVersion } = call.scope;
    if (native === undefined && targetedVersion !== '' && !versionMeets(LAST_WITHOUT_NATIVE, targetedVersion)) {
      call.warn('add_languages() without native: adds the languages for both the host and the build machine', {
        notes: ['pass native: false, or native: true'],
      });
    }
    return addLanguages(call, rest, { required: requirement.required, native });
  }
}
