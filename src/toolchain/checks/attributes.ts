import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { ready, type Pending } from './check.js';
import type { Prober } from './prober.js';

const PLAIN =
  `cold const constructor deprecated destructor externally_visible flatten force_align_arg_pointer hot noclone
  noinline noreturn nothrow pure retain unused used warn_unused_result weak`.split(/\s+/);
const INLINE = ['always_inline', 'artificial', 'gnu_inline'];
const VISIBILITIES = ['default', 'hidden', 'internal', 'protected'];
const WINDOWS_ONLY = ['dllexport', 'dllimport'];

function declared(attribute: string, declaration = 'int probe(void)'): string {
  return `${declaration} __attribute__((${attribute}));`;
}

function visible(visibility: string): string {
  return declared(`visibility("${visibility}")`, `int probe_${visibility}(void)`);
}

/** An attribute that names another function needs that name to be unmangled. */
function withCLinkage(definition: string): string {
  return `#ifdef __cplusplus\nextern "C" {\n#endif\n${definition}\n#ifdef __cplusplus\n}\n#endif\n`;
}

const TARGET = 'int target(void) { return 0; }';

/** For each attribute, code that uses it rightly. */
const PROBES: ReadonlyMap<string, string> = new Map([
  ...PLAIN.map((name) => [name, declared(name)] as const),
  ...INLINE.map((name) => [name, `__inline__ __attribute__((${name})) int probe(void) { return 0; }`] as const),
  ...VISIBILITIES.map((name) => [`visibility:${name}`, visible(name)] as const),
  ...WINDOWS_ONLY.map((name) => [name, `__declspec(${name}) int probe(void);`] as const),
  ...Object.entries({
    alias: withCLinkage(TARGET) + declared('alias("target")'),
    aligned: declared('aligned(32)'),
    alloc_size: declared('alloc_size(1)', 'void *probe(int size)'),
    constructor_priority: declared('constructor(60000)'),
    counted_by: `struct probe { unsigned count; ${declared('counted_by(count)', 'char items[]')} };`,
    error: declared('error("refused")'),
    fallthrough:
      'int probe(int n) { switch (n) { case 0: n++; __attribute__((fallthrough)); case 1: n++; } return n; }',
    format: declared('format(printf, 1, 2)', 'int probe(const char *format, ...)'),
    format_arg: declared('format_arg(1)', 'char *probe(const char *format)'),
    ifunc: withCLinkage(`${TARGET}\nint (*pick(void))(void) { return target; }`) + declared('ifunc("pick")'),
    leaf: declared('leaf'),
    malloc: declared('malloc', 'void *probe(void)'),
    nonnull: declared('nonnull(1)', 'int probe(char *text)'),
    null_terminated_string_arg: declared('null_terminated_string_arg(1)', 'int probe(const char *text)'),
    optimize: '__attribute__((optimize(2))) int probe(void) { return 0; }',
    packed: 'struct __attribute__((packed)) probe { char small; int large; };',
    returns_nonnull: declared('returns_nonnull', 'void *probe(void)'),
    section: declared('section(".probe")', 'extern int probe'),
    sentinel: declared('sentinel', 'int probe(const char *first, ...)'),
    vector_size: declared('vector_size(16)', 'typedef int probe'),
    visibility: ['default', 'hidden', 'internal'].map(visible).join('\n'),
    warning: declared('warning("discouraged")'),
    weakref: withCLinkage(TARGET) + declared('weakref("target")', 'static int probe(void)'),
  }),
]);

export function hasFunctionAttribute(prober: Prober, name: string): Pending<boolean> {
  const code = PROBES.get(name);
  if (code === undefined) {
    const notes = didYouMean(name, PROBES.keys());
    throw new BuildError(`there is no check for the function attribute '${name}'`, { value: name, notes });
  }
  // Clang accepts these on other systems, and ignores them.
  if (WINDOWS_ONLY.includes(name) && !['windows', 'cygwin'].includes(prober.site.machine.system)) return ready(false);
  return prober.succeeds('compile', code, { args: ['-Werror=attributes'] });
}
