import { BuildError } from '../../diagnostics/diagnostic.js';
import type { BuildTargetKind } from '../../graph/build-target.js';
import { LANGUAGE_NAMES } from '../../toolchain/languages.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { anything, choice, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { declareBuildTarget } from './declare.js';
import {
  ANY_TARGET_KEYWORDS,
  EXECUTABLE_KEYWORDS,
  LIBRARY_KEYWORDS,
  SHARED_LIBRARY_KEYWORDS,
  SHARED_MODULE_KEYWORDS,
  STATIC_LIBRARY_KEYWORDS,
  targetSource,
  type TargetArgs,
} from './keywords.js';
import { BothLibrariesObject, BuildTargetObject } from './objects.js';

const NAME_AND_SOURCES = { positional: { name: str }, rest: targetSource };

const EXECUTABLE = signature({
  doc: 'Builds a program.',
  returns: 'exe',
  ...NAME_AND_SOURCES,
  keywords: EXECUTABLE_KEYWORDS,
});
const STATIC_LIBRARY = signature({
  doc: 'Builds a static library.',
  returns: 'lib',
  ...NAME_AND_SOURCES,
  keywords: STATIC_LIBRARY_KEYWORDS,
});
const SHARED_LIBRARY = signature({
  doc: 'Builds a shared library.',
  returns: 'lib',
  ...NAME_AND_SOURCES,
  keywords: SHARED_LIBRARY_KEYWORDS,
});
const SHARED_MODULE = signature({
  doc: 'Builds a plug-in: a shared library that is loaded at run time and may leave symbols undefined.',
  returns: 'lib',
  since: '0.37.0',
  ...NAME_AND_SOURCES,
  keywords: SHARED_MODULE_KEYWORDS,
});
const BOTH_LIBRARIES = signature({
  doc: 'Builds a shared and a static library, compiling the sources once where it can.',
  returns: 'both_libs',
  since: '0.46.0',
  ...NAME_AND_SOURCES,
  keywords: LIBRARY_KEYWORDS,
});
const LIBRARY = signature({
  doc: 'Builds the kind of library that the `default_library` option asks for.',
  returns: 'lib',
  ...NAME_AND_SOURCES,
  keywords: LIBRARY_KEYWORDS,
});
const BUILD_TARGET = signature({
  doc: 'Builds a target whose kind is given as a string.',
  returns: 'build_tgt',
  ...NAME_AND_SOURCES,
  keywords: {
    target_type: choice('executable', 'static_library', 'shared_library', 'shared_module', 'both_libraries', 'library'),
    ...ANY_TARGET_KEYWORDS,
  },
});
const JAR = signature({
  doc: 'An error: Java is not supported.',
  rest: anything,
  keywords: { ...ANY_TARGET_KEYWORDS, main_class: str.optional(), java_resources: anything.optional() },
});

function single(call: BuiltinCall, kind: BuildTargetKind, args: TargetArgs): BuildTargetObject {
  return new BuildTargetObject(declareBuildTarget(call, kind, args));
}

function both(call: BuiltinCall, args: TargetArgs): BothLibrariesObject {
  const { scope } = call;
  const shared = declareBuildTarget(call, 'shared_library', args, {});
  const differs = LANGUAGE_NAMES.some(
    (language) => args[`${language}_static_args`]?.length || args[`${language}_shared_args`]?.length,
  );
  const isPic = args.pic ?? (shared.overrideOptions['b_staticpic'] ?? scope.option('b_staticpic')) !== false;
  const reuses =
    isPic && !differs && !shared.crate ? ({ kind: 'objects', target: shared.id, recursive: true } as const) : undefined;
  const archive = declareBuildTarget(call, 'static_library', args, { reuses });
  const preferred = scope.option('default_both_libraries');
  return new BothLibrariesObject(
    shared,
    archive,
    (preferred === 'auto' ? scope.option('default_library') : preferred) === 'static',
  );
}

function defaultLibrary(call: BuiltinCall, args: TargetArgs): BuildTargetObject {
  const kind = call.scope.option('default_library');
  return kind === 'both'
    ? both(call, args)
    : single(call, kind === 'static' ? 'static_library' : 'shared_library', args);
}

export type TargetType = BuildTargetKind | 'both_libraries' | 'library';

export function declareOfType(call: BuiltinCall, type: TargetType, args: TargetArgs): BuildTargetObject {
  if (type === 'library') return defaultLibrary(call, args);
  return type === 'both_libraries' ? both(call, args) : single(call, type, args);
}

export class TargetFunctions {
  @typedKwargs(EXECUTABLE)
  executable(call: BuiltinCall, args: Args<typeof EXECUTABLE>): BuildTargetObject {
    return single(call, 'executable', args);
  }

  @typedKwargs(STATIC_LIBRARY)
  staticLibrary(call: BuiltinCall, args: Args<typeof STATIC_LIBRARY>): BuildTargetObject {
    return single(call, 'static_library', args);
  }

  @typedKwargs(SHARED_LIBRARY)
  sharedLibrary(call: BuiltinCall, args: Args<typeof SHARED_LIBRARY>): BuildTargetObject {
    return single(call, 'shared_library', args);
  }

  @typedKwargs(SHARED_MODULE)
  sharedModule(call: BuiltinCall, args: Args<typeof SHARED_MODULE>): BuildTargetObject {
    return single(call, 'shared_module', args);
  }

  @typedKwargs(BOTH_LIBRARIES)
  bothLibraries(call: BuiltinCall, args: Args<typeof BOTH_LIBRARIES>): BothLibrariesObject {
    return both(call, args);
  }

  @typedKwargs(LIBRARY)
  library(call: BuiltinCall, args: Args<typeof LIBRARY>): BuildTargetObject {
    return defaultLibrary(call, args);
  }

  @typedKwargs(BUILD_TARGET)
  buildTarget(call: BuiltinCall, args: Args<typeof BUILD_TARGET>): BuildTargetObject {
    return declareOfType(call, args.target_type, args);
  }

  @typedKwargs(JAR)
  jar(): never {
    throw new BuildError('jar() builds Java, which is not supported');
  }
}
