import { BuildError, didYouMean, type ModuleContext } from '../../interpreter/module-api.js';

/** What an interpreter says of itself. */
export interface PythonFacts {
  /** `3.11`. */
  readonly version: string;
  /** `3.11.7`. */
  readonly fullVersion: string;
  readonly variables: Readonly<Record<string, string | number>>;
  readonly paths: Readonly<Record<string, string>>;
  /** The same paths as they lie below any prefix. */
  readonly installPaths: Readonly<Record<string, string>>;
  readonly basePrefix: string;
  readonly isVenv: boolean;
  readonly isPypy: boolean;
  /** With the leading dot: `.cpython-311-x86_64-linux-gnu.so`. */
  readonly suffix: string;
  readonly limitedApiSuffix: string | null;
  readonly includeDirs: readonly string[];
  readonly pkgconfigDir: string | null;
  /** The file to link with, for embedding. */
  readonly library: string | null;
  /** Whether extension modules must be linked with it too. */
  readonly linksExtensions: boolean;
}

/** It runs under Python 2 and 3. */
const PROBE = `
import sys
if sys.path and sys.path[0] == '':
    del sys.path[0]
import os, sysconfig
try:
    from importlib.machinery import EXTENSION_SUFFIXES as suffixes
except ImportError:
    suffixes = []
try:
    from _json import encode_basestring_ascii as quote
except ImportError:
    from json import dumps as quote

# To import json would add a third to the time that this takes.
def dumps(value):
    if isinstance(value, dict):
        return '{%s}' % ','.join('%s:%s' % (dumps(k), dumps(v)) for k, v in value.items())
    if isinstance(value, list):
        return '[%s]' % ','.join(map(dumps, value))
    if value is None or isinstance(value, int):
        return 'null' if value is None else str(value).lower()
    return quote(value)

known = sysconfig.get_config_vars()
# Debian's default scheme adds 'local' to any prefix.
scheme = {'scheme': 'deb_system'} if 'deb_system' in sysconfig.get_scheme_names() else {}
paths = sysconfig.get_paths(**scheme)
rootless = sysconfig.get_paths(vars={'base': '', 'platbase': '', 'installed_base': ''}, **scheme)
base_prefix = getattr(sys, 'base_prefix', sys.prefix)
libraries = [os.path.join(known.get(folder) or '', known.get('LDLIBRARY') or '') for folder in ('LIBDIR', 'LIBPL')]
headers = [known.get('INCLUDEPY'), paths.get('include'), paths.get('platinclude')]
print('\\n' + dumps({
    'version': sysconfig.get_python_version(),
    'fullVersion': '%d.%d.%d' % sys.version_info[:3],
    'variables': dict((k, v) for k, v in known.items() if isinstance(v, (int, str, type(u'')))),
    'paths': paths,
    'installPaths': dict((k, v.lstrip('/')) for k, v in rootless.items()),
    'basePrefix': base_prefix,
    'isVenv': base_prefix != sys.prefix,
    'isPypy': '__pypy__' in sys.builtin_module_names,
    'suffix': known.get('EXT_SUFFIX') or known.get('SO') or '.so',
    'limitedApiSuffix': next((s for s in suffixes if s.startswith('.abi')), None),
    'includeDirs': [d for i, d in enumerate(headers) if d and d not in headers[:i] and os.path.isdir(d)],
    'pkgconfigDir': known.get('LIBPC'),
    'library': next((f for f in libraries if os.path.isfile(f)), None),
    'linksExtensions': bool(known.get('LIBPYTHON')),
}))
`;

/** Asks interpreters about themselves, each once. */
export class Interpreters {
  private readonly known = new Map<string, PythonFacts | undefined>();

  /** Gives `undefined` for a program that is not a working Python. */
  factsOf(project: ModuleContext, command: readonly string[]): PythonFacts | undefined {
    const key = command.join('\0');
    if (!this.known.has(key)) this.known.set(key, probe(project, command));
    return this.known.get(key);
  }
}

function probe({ host, log }: ModuleContext, command: readonly string[]): PythonFacts | undefined {
  const { status, stdout, stderr, startError } = host.start({ argv: [...command, '-c', PROBE] }).wait();
  // A start-up hook may have printed something first.
  const answer = stdout.trimEnd().split('\n').at(-1) ?? '';
  if (status === 0 && /^\{.*"installPaths".*\}$/.test(answer)) return JSON.parse(answer) as PythonFacts;
  log.detail(`${command.join(' ')} is not a working Python: ${startError ?? stderr}`);
  return undefined;
}

/** The entry of a table of `sysconfig`, the fallback, or an error. */
export function entryOf<T, F>(table: Readonly<Record<string, T>>, what: string, name: string, fallback?: F): T | F {
  const value = Object.hasOwn(table, name) ? table[name] : fallback;
  if (value !== undefined) return value;
  throw new BuildError(`Python has no ${what} '${name}'`, { value: name, notes: didYouMean(name, Object.keys(table)) });
}
