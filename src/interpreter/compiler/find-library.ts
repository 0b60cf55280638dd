import { isAbsolute } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { hasHeader } from '../../toolchain/checks/declarations.js';
import { findLibrary, libraryDirs, type LibraryKind } from '../../toolchain/checks/libraries.js';
import type { Prober } from '../../toolchain/checks/prober.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, many, str } from '../../values/types.js';
import { DISABLER, type Disabler } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { DependencyObject } from '../dependencies/dependency-object.js';
import { required, requirementOf } from '../project/feature-option.js';
import { CHECK_KEYWORDS, prefix, probeOptions } from './check-keywords.js';
import { isSkipped, verdict } from './verdict.js';

export const FIND_LIBRARY = signature({
  doc: 'Looks for a library that the linker can use. Keywords that start with `header_` apply to `has_headers`.',
  returns: 'dep',
  positional: { name: str },
  keywords: {
    required,
    dirs: many(str.check((path) => (isAbsolute(path) ? undefined : `must hold absolute paths, not '${path}'`))).doc(
      "Folders to search before the compiler's own.",
    ),
    static: bool
      .optional()
      .since('0.51.0')
      .doc('Takes only a static library, or only a shared one. Without it, `prefer_static` says which comes first.'),
    disabler: bool.default(false).since('0.49.0').doc('Gives a disabler when the library is not found.'),
    has_headers: many(str).since('0.50.0').doc('Headers that must exist too.'),
    header_args: CHECK_KEYWORDS.args,
    header_dependencies: CHECK_KEYWORDS.dependencies,
    header_include_directories: CHECK_KEYWORDS.include_directories,
    header_no_builtin_args: CHECK_KEYWORDS.no_builtin_args,
    header_prefix: prefix,
  },
});

type LibraryArgs = Args<typeof FIND_LIBRARY>;

function hasAllHeaders(call: BuiltinCall, prober: Prober, args: LibraryArgs): boolean {
  const options = probeOptions(call, prober.compiler, {
    args: args.header_args,
    dependencies: args.header_dependencies,
    include_directories: args.header_include_directories,
    no_builtin_args: args.header_no_builtin_args,
    prefix: args.header_prefix,
  });
  const checks = args.has_headers.map((header) => ({ header, check: hasHeader(prober, header, options) }));
  return checks.every(({ header, check }) => {
    const refusal = `the header '${header}' of the library '${args.name}' was not found`;
    return verdict(call, { label: `Has header "${header}"`, refusal, required: args.required }, () => check);
  });
}

function kindOf(prober: Prober, onlyStatic: boolean | undefined): LibraryKind {
  if (onlyStatic !== undefined) return onlyStatic ? 'static' : 'shared';
  return prober.setting('prefer_static') === true ? 'prefer-static' : 'prefer-shared';
}

function search(call: BuiltinCall, prober: Prober, args: LibraryArgs): string[] | undefined {
  const { name, dirs } = args;
  if (isSkipped(call, `Library ${name}`, args.required) || !hasAllHeaders(call, prober, args)) return undefined;
  const kind = kindOf(prober, args.static);
  const linkArgs = findLibrary(prober, name, { dirs, kind });
  call.build.reporter.result(`Library ${name} found`, linkArgs !== undefined);
  if (linkArgs || !requirementOf(args.required).required) return linkArgs;
  throw new BuildError(`the ${args.static === undefined ? '' : `${kind} `}library '${name}' was not found`, {
    notes: [
      `looked in ${[...dirs, ...libraryDirs(prober)].join(', ')}`,
      "install it, or name its folder with 'dirs' or with -L in LDFLAGS",
    ],
  });
}

export function findLibraryDependency(
  call: BuiltinCall,
  prober: Prober,
  args: LibraryArgs,
): DependencyObject | Disabler {
  const linkArgs = search(call, prober, args);
  if (!linkArgs && args.disabler) return DISABLER;
  const { language } = prober.compiler;
  const fields = {
    name: args.name,
    kind: 'library',
    found: linkArgs !== undefined,
    linkArgs: linkArgs ?? [],
    language,
  };
  return new DependencyObject(call.build.graph.addDependency(fields, call.span));
}
