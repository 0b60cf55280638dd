import {
  andThen,
  bool,
  BuildError,
  compiler,
  getCompiler,
  hasArguments,
  type Call,
  type CompilerObject,
  type Machine,
  type ModuleContext,
  type Pending,
  type Prober,
} from '../../interpreter/module-api.js';
import { markerProgram } from './catalog/markers.js';
import type { TestCode } from './feature.js';
import { isSelector } from './machine-arguments.js';

/** The names of the macros that a compiler defines. */
export type CompilerMacros = ReadonlySet<string>;

export const PROBING_KEYWORDS = {
  compiler: compiler
    .check(({ node }) => (['c', 'cpp'].includes(node.language) ? undefined : 'must be a C or C++ compiler'))
    .optional()
    .doc('The compiler to test with. The default is that for C, or else for C++.'),
  cached: bool.default(true).doc('Whether earlier answers of the compiler may be used.'),
};

export type CLanguage = 'c' | 'cpp';

/** Those of C and C++ that the project has. */
export function cLanguagesOf(project: ModuleContext, native: boolean): [CLanguage, ...CLanguage[]] {
  const [first, ...others] = (['c', 'cpp'] as const).filter((name) => project.languages(native).includes(name));
  if (first) return [first, ...others];
  throw new BuildError('CPU features need a C or C++ compiler', {
    notes: [`add 'c' or 'cpp' to project(), or call add_languages('c', native: ${native})`],
  });
}

export function defaultCompiler(call: Call, native: boolean): CompilerObject {
  return getCompiler(call, cLanguagesOf(call.project, native)[0], native);
}

/** The questions that one call puts to one compiler. Each is started when first asked, and only once. */
export class Probes {
  readonly machine: Machine;
  private readonly prober: Prober;
  /** The user's `c_args` and the like, which may hold a sysroot or an ABI, without the choice of a CPU. */
  private readonly optionArgs: readonly string[];
  private readonly started = new Map<string, Pending<boolean>>();

  constructor(
    private readonly call: Call,
    tool: CompilerObject,
    private readonly cached = true,
  ) {
    this.prober = tool.prober(call);
    this.machine = this.prober.site.machine;
    const option = call.project.option(`${tool.node.language}_args`, tool.machine);
    this.optionArgs = typeof option === 'object' ? option.filter((argument) => !isSelector(argument)) : [];
  }

  private once(question: unknown, start: (fresh: boolean) => Pending<boolean>): Pending<boolean> {
    const key = JSON.stringify(question);
    const pending = this.started.get(key) ?? start(!this.cached);
    this.started.set(key, pending);
    return pending;
  }

  acceptsArguments(args: readonly string[]): Pending<boolean> {
    return this.once(args, (fresh) => hasArguments(this.prober, args, fresh));
  }

  builds(code: TestCode, args: readonly string[], fromCatalog: boolean): Pending<boolean> {
    if (typeof code !== 'string' && !code.built) this.call.project.dependOnFile(code.path);
    return this.startProgram(code, args, fromCatalog);
  }

  /** A project's own program is linked with these arguments alone, as NumPy's tests of `native` rely on. */
  startProgram(code: TestCode, args: readonly string[], fromCatalog: boolean): Pending<boolean> {
    const source = typeof code === 'string' ? code : { path: code.path };
    return this.once({ source, args, fromCatalog }, (fresh) =>
      fromCatalog
        ? this.prober.succeeds('compile', source, {
            args: [...this.optionArgs, '-w', '-fno-lto', ...args],
            bare: true,
            fresh,
          })
        : this.prober.succeeds('link', source, { args, bare: true, fresh }),
    );
  }

  /** What is defined under these arguments, with a marker for each enabled feature; nothing if they are refused. */
  macros(args: readonly string[]): Pending<CompilerMacros | undefined> {
    const options = { args: [...this.optionArgs, '-w', '-dM', ...args], bare: true, fresh: !this.cached };
    return andThen(this.prober.start('preprocess', markerProgram(this.machine), options), ({ success, stdout }) =>
      success ? new Set(stdout.match(/(?<=^#define )\w+/gm)) : undefined,
    );
  }
}
