import { extname } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { OptionValue } from '../../graph/project.js';
import type { Compiler, Machine } from '../../graph/toolchain.js';
import type { Host } from '../../host/host.js';
import { ArgumentList } from '../argument-list.js';
import { driverOf, familyOf } from '../families/index.js';
import { listSetting, type Setting } from '../flags.js';
import { isObject, LANGUAGES } from '../languages.js';
import { throughRustc } from '../rust/flags.js';
import type { Admission, Membership } from './batches/batch.js';
import { isWrappedInScript } from './batches/wrappers.js';
import { andThen, type CheckMode, type CheckResult, type Pending } from './check.js';
import type { CheckScheduler } from './scheduler.js';

/** Text, or a file that is compiled where it lies. */
export type Source = string | { readonly path: string };

export interface ProbeOptions {
  readonly args?: readonly string[];
  /** Dependencies' compile arguments. They go before the user's `c_args`, where `args` goes after. */
  readonly compileArgs?: readonly string[];
  /** Used only by a check that links. */
  readonly linkArgs?: readonly string[];
  /** Adds what `c_std` and its kin stand for. */
  readonly languageOptions?: boolean;
  /** Leaves out all but `args`: `c_args`, `c_link_args`, and what makes a check strict. */
  readonly bare?: boolean;
  /** The code was written for this compiler, which thus need not be one for C or C++. */
  readonly anyLanguage?: boolean;
  /** Asks the compiler even if it has been asked the same before. */
  readonly fresh?: boolean;
  /** Lets it share a process with checks of its kind. */
  readonly batch?: Admission;
}

/** Options for a check whose program kaon writes. */
export interface PrefixOptions extends ProbeOptions {
  /** Code to put first. */
  readonly prefix?: string;
}

/** Where a compiler's checks run. */
export interface ProbeSite {
  readonly host: Host;
  readonly scheduler: CheckScheduler;
  readonly machine: Machine;
  /** Whether the compiler builds for another machine than the one it runs on. */
  readonly isCross: boolean;
  /** What its programs run under, which may be nothing; absent when they cannot run at all. */
  readonly runner?: readonly string[];
  /** The `[properties]` of the machine file. */
  readonly properties: ReadonlyMap<string, OptionValue>;
}

/** Turns questions to one compiler, under one project's options, into checks. */
export class Prober {
  constructor(
    readonly compiler: Compiler,
    readonly site: ProbeSite,
    readonly setting: Setting,
  ) {}

  start(mode: CheckMode, source: Source, options: ProbeOptions = {}): Pending<CheckResult> {
    const { command, language } = this.compiler;
    const { scheduler, runner } = this.site;
    const isRust = language === 'rust';
    if (isRust && !options.anyLanguage) driverOf(this.compiler);
    if (mode === 'compile' && !isRust && !familyOf(this.compiler).driver) return this.translate(source, options);
    if (mode === 'run' && !runner) {
      throw new BuildError('programs for the host machine cannot run in this cross build', {
        notes: ['set exe_wrapper in the cross file, or ask meson.can_run_host_binaries() first'],
      });
    }
    const text =
      typeof source === 'string'
        ? { code: source, suffix: LANGUAGES[language].suffixes[0] }
        : { code: this.read(source.path), suffix: extname(source.path).slice(1), file: source.path };
    const wrapper = mode === 'run' ? runner : undefined;
    const args = isRust ? this.rustArguments(mode, options) : this.arguments(mode, options);
    return scheduler.start(
      { command, mode, args, ...text, wrapper, syntax: isRust ? 'rustc' : undefined },
      options.fresh,
      options.batch && this.membership(options.batch, args),
    );
  }

  succeeds(mode: CheckMode, source: Source, options?: ProbeOptions): Pending<boolean> {
    return andThen(this.start(mode, source, options), ({ success }) => success);
  }

  private membership(admit: Admission, args: readonly string[]): Membership | undefined {
    const { compiler } = this;
    if (compiler.language === 'rust' || isWrappedInScript(this.site.host, compiler)) return undefined;
    // The arguments in `CC='gcc -Werror'` bar a batch as any others do.
    const [, ...ownArgs] = compiler.command;
    return ownArgs.length === 0 || admit([...ownArgs, ...args]) ? admit(args) : undefined;
  }

  private read(path: string): string {
    // An object comes from an earlier check, and its path is never used for another.
    if (isObject(path)) return '';
    const bytes = this.site.host.readFile(path);
    if (!bytes) throw new BuildError(`the file '${path}' does not exist`);
    return Buffer.from(bytes).toString();
  }

  private arguments(mode: CheckMode, options: ProbeOptions): readonly string[] {
    const { compiler, setting } = this;
    const { strictCheckArgs } = driverOf(compiler);
    const links = mode === 'link' || mode === 'run';
    const selectArgs = links ? (compiler.linker?.selectArgs ?? []) : [];
    if (options.bare) return [...selectArgs, ...(options.args ?? [])];
    const family = familyOf(compiler);
    const list = new ArgumentList(compiler)
      .add(selectArgs)
      .add(options.compileArgs ?? [])
      .add(listSetting(setting, `${compiler.language}_args`))
      .add([...family.always(this.site.machine), '-O0', '-U_FORTIFY_SOURCE'])
      // Probes leave statements without effect and casts that strict C++ refuses.
      .add(compiler.language === 'cpp' ? ['-fpermissive'] : [])
      .add(strictCheckArgs(mode === 'compile'))
      .add(options.languageOptions ? family.languageOptions(setting, compiler) : [])
      .add(options.args ?? []);
    if (!links) return list.toCompileArgs();
    return list
      .addKeepingLibraries(options.linkArgs ?? [])
      .add(listSetting(setting, `${compiler.language}_link_args`))
      .toLinkArgs();
  }

  private rustArguments(mode: CheckMode, { args = [], linkArgs = [], languageOptions }: ProbeOptions): string[] {
    const { compiler, setting } = this;
    return [
      ...listSetting(setting, 'rust_args'),
      ...(languageOptions ? familyOf(compiler).languageOptions(setting, compiler) : []),
      ...args,
      ...(mode === 'compile' ? [] : throughRustc([...linkArgs, ...listSetting(setting, 'rust_link_args')])),
    ];
  }

  /** Compiles with an assembler or a transpiler, which has only that one mode. */
  private translate(code: Source, { args = [] }: ProbeOptions): Pending<CheckResult> {
    const { compiler, setting } = this;
    const { scheduler, machine } = this.site;
    const family = familyOf(compiler);
    const text = typeof code === 'string' ? code : this.read(code.path);
    const source = scheduler.writeSource(text, LANGUAGES[compiler.language].suffixes[0]);
    const output = `${source}.out`;
    const argv = [
      ...compiler.command,
      ...family.always(machine),
      ...family.languageOptions(setting, compiler),
      ...args,
      ...family.files({ source, output, depfile: output + family.depfileSuffix }),
    ];
    return andThen(scheduler.startTool(argv), ({ status, stdout, stderr }) => ({
      success: status === 0,
      stdout,
      stderr,
      output,
    }));
  }
}
