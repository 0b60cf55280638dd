import { BuildError } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Compiler, Language, Machine, MachineRole, Toolchain } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import { joinWords } from '../host/shell-words.js';
import type { MachineConfig } from '../options/machine-file.js';
import type { OptionStore } from '../options/store.js';
import { openStore } from './cache/store.js';
import type { Pending } from './checks/check.js';
import { Prober, type ProbeSite } from './checks/prober.js';
import { CheckRunner } from './checks/runner.js';
import { CheckScheduler, NOT_YET_KNOWN } from './checks/scheduler.js';
import { optionsOf } from './compiler-options.js';
import { startDetection, type Candidate, type Detected } from './detection.js';
import type { Setting } from './flags.js';
import { LANGUAGES } from './languages.js';
import { nativeMachine, runsProgramsOf } from './machines.js';
import { findRustSystemLibraries, startRustDetection } from './rust/detection.js';
import { compilerCommand, findArchiver, linkerSelection, locate, type ToolSource } from './tools.js';

export interface ToolchainSetup {
  readonly host: Host;
  readonly reporter: Reporter;
  readonly options: OptionStore;
  readonly machineConfig: Readonly<Record<MachineRole, MachineConfig>>;
  readonly isCross: boolean;
  readonly buildDir: string;
  /** Runs each check alone and in its turn, with no look-ahead and no batches. */
  readonly serialChecks?: boolean;
  /** With `false`, answers are neither taken from the cache that build folders share nor added to it. */
  readonly checkCache?: boolean;
}

function candidateFor(source: ToolSource, language: Language): Candidate {
  return { language, ...compilerCommand(source, language), selectArgs: linkerSelection(source, language) };
}

/** What is known so far of the tools for one machine. */
class Findings {
  readonly started = new Map<Language, Pending<Detected>>();
  readonly found = new Map<Language, Detected>();
  readonly failed = new Map<Language, BuildError>();
  /** Languages whose compiler is looked for only if something asks for it. */
  readonly offered = new Set<Language>();
  archiver: Toolchain['archiver'];
  rustSystemLibraries: Toolchain['rustSystemLibraries'];
}

/** The compilers and other tools of one build, found when they are first needed. */
export class Toolchains {
  readonly scheduler: CheckScheduler;
  private readonly findings: Readonly<Record<MachineRole, Findings>>;
  private native: Machine;

  constructor(private readonly setup: ToolchainSetup) {
    const { host, reporter, buildDir, isCross } = setup;
    const runner = new CheckRunner(host, buildDir, setup.checkCache === false ? undefined : openStore(host));
    this.scheduler = new CheckScheduler(host, reporter, runner, setup.serialChecks);
    const forHost = new Findings();
    this.findings = { host: forHost, build: isCross ? new Findings() : forHost };
    this.native = nativeMachine(host.platform, () => false);
  }

  machine(role: MachineRole | 'target'): Machine {
    const { machineConfig } = this.setup;
    if (role === 'target') return machineConfig.host.targetMachine ?? this.machine('host');
    return machineConfig[role].machine ?? (role === 'host' ? this.machine('build') : this.native);
  }

  /** Starts looking for a compiler, so that several are tried side by side. `require` gives the outcome. */
  prepare(language: Language, role: MachineRole, willCheck = false): void {
    const { started, failed } = this.findings[role];
    if (started.has(language) || failed.has(language)) return;
    this.noting(language, role, () => {
      const source = this.toolSource(role);
      const candidate = { ...candidateFor(source, language), willCheck };
      this.setup.options.declareArguments(language, this.shared(role));
      const [site, setting] = [this.site(role), this.mainSetting(role)];
      started.set(
        language,
        language === 'rust'
          ? startRustDetection(candidate, source, site, setting)
          : startDetection(candidate, site, setting),
      );
    });
  }

  /** Starts, as guesses, the processes that `prepare` will. It declares and records nothing. */
  foresee(language: Language, role: MachineRole): void {
    if (language === 'rust' || this.findings[role].started.has(language)) return;
    startDetection(candidateFor(this.toolSource(role), language), this.site(role), this.mainSetting(role));
  }

  /** Makes a language available, without looking for its compiler until that is asked for. */
  offer(language: Language, role: MachineRole): void {
    this.findings[role].offered.add(language);
    this.setup.options.declareArguments(language, this.shared(role));
  }

  /** The compiler of a language, or the reason why there is none. With `isHasty`, the caller asks `lateProblem` later. */
  find(language: Language, role: MachineRole, isHasty = language === 'rust'): Compiler | BuildError {
    const { started, found, failed } = this.findings[role];
    // Finding a compiler prints, and declares options.
    if (this.scheduler.isGuessing && !found.has(language)) throw NOT_YET_KNOWN;
    this.prepare(language, role);
    const pending = started.get(language);
    if (pending && !found.has(language) && !failed.has(language)) {
      const detected = this.noting(language, role, () => {
        const outcome = pending.wait();
        const problem = isHasty ? undefined : outcome.problem?.wait();
        if (problem) throw problem;
        return this.complete(outcome, role);
      });
      if (detected) this.adopt(detected, role);
    }
    const { message = '', blame } = failed.get(language) ?? {};
    return found.get(language)?.compiler ?? new BuildError(message, blame);
  }

  require(language: Language, role: MachineRole): Compiler {
    const outcome = this.find(language, role);
    if (outcome instanceof BuildError) throw outcome;
    return outcome;
  }

  /** Why a compiler that has been found cannot build after all. It may have to wait for the answer. */
  lateProblem(language: Language, role: MachineRole, mayTrust = false): BuildError | undefined {
    const detected = this.findings[role].found.get(language);
    return mayTrust && detected?.isTrusted ? undefined : detected?.problem?.wait();
  }

  /** A compiler that some project has already asked for. */
  compiler(language: Language, role: MachineRole): Compiler | undefined {
    const { found, offered } = this.findings[role];
    if (offered.has(language)) this.find(language, role);
    return found.get(language)?.compiler;
  }

  /** What runs checks with a compiler, under the options that `setting` gives. */
  prober(compiler: Compiler, role: MachineRole, setting: Setting = this.mainSetting(role)): Prober {
    return new Prober(compiler, this.site(role), setting);
  }

  /** Finds the archiver, or throws. Called when a static library is declared. */
  requireArchiver(role: MachineRole): void {
    const findings = this.findings[role];
    findings.archiver ??= findArchiver(this.toolSource(role), this.compiler('c', role) ?? this.compiler('cpp', role));
  }

  /** Asks what Rust's standard library needs of the system. Called when a `staticlib` is declared. */
  requireRustSystemLibraries(role: MachineRole): void {
    this.findings[role].rustSystemLibraries ??= findRustSystemLibraries(this.prober(this.require('rust', role), role));
  }

  /** Whether this machine's programs can run, directly or under a wrapper. */
  canRun(role: MachineRole): boolean {
    return this.runner(role) !== undefined;
  }

  describe(role: MachineRole): Toolchain {
    const { found, archiver, rustSystemLibraries } = this.findings[role];
    const { config, host } = this.toolSource(role);
    const tool = (name: string): readonly string[] => {
      const words = config.binary(name) ?? [name];
      return locate(host, words) ?? words;
    };
    return {
      machine: this.machine(role),
      compilers: Object.fromEntries([...found].map(([language, { compiler }]) => [language, compiler])),
      archiver,
      rustSystemLibraries,
      strip: tool('strip'),
      nm: tool('nm'),
      needsExeWrapper: this.needsExeWrapper(role),
      exeWrapper: this.exeWrapper(role),
      sysRoot: config.properties.get('sys_root')?.toString(),
    };
  }

  /** Removes what the checks wrote. Call it once the host's pool is released. */
  release(): void {
    this.scheduler.runner.release();
  }

  /** Runs a step of detection, and keeps its failure for whoever asks for the compiler. */
  private noting<T>(language: Language, role: MachineRole, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      this.findings[role].failed.set(language, error);
      return undefined;
    }
  }

  /** NASM's objects are linked by the C compiler. */
  private complete(detected: Detected, role: MachineRole): Detected {
    if (detected.compiler.language !== 'nasm') return detected;
    const { linker } = this.require('c', role);
    const { cpuFamily } = this.machine(role);
    if (!cpuFamily.startsWith('x86')) throw new BuildError(`NASM cannot assemble for ${cpuFamily} processors`);
    return { ...detected, compiler: { ...detected.compiler, linker } };
  }

  private adopt(detected: Detected, role: MachineRole): void {
    const { compiler, macros } = detected;
    const { host, options, reporter } = this.setup;
    const { language, launcher, command, id, version, linker } = compiler;
    this.findings[role].found.set(language, detected);
    if (!this.toolSource(role).isCross && macros.size > 0) {
      this.native = nativeMachine(host.platform, (name) => macros.has(name));
    }
    const announce = (tool: string, text: string): void =>
      reporter.status(`${LANGUAGES[language].displayName} ${tool} for the ${this.shared(role)} machine: ${text}`);
    announce('compiler', `${joinWords([...launcher, ...command])} (${id} ${version})`);
    if (linker) announce('linker', `${linker.id} ${linker.version}`);
    for (const definition of optionsOf(compiler)) options.declare(definition, this.shared(role));
    if (language === 'cython') this.require(this.mainSetting(role)('cython_language') === 'cpp' ? 'cpp' : 'c', role);
  }

  /** Outside a cross build, the build machine uses the host's tools and options. */
  private shared(role: MachineRole): MachineRole {
    return this.setup.isCross ? role : 'host';
  }

  private mainSetting(role: MachineRole): Setting {
    return (name) => this.setup.options.value(name, '', this.shared(role));
  }

  private toolSource(role: MachineRole): ToolSource {
    const { host, machineConfig, isCross } = this.setup;
    const [own, build] = [this.machine(role), this.machine('build')];
    const isForeign = (['system', 'cpuFamily', 'cpu', 'endian'] as const).some((key) => own[key] !== build[key]);
    return { host, config: machineConfig[this.shared(role)], isCross: isCross && role === 'host', isForeign };
  }

  private site(role: MachineRole): ProbeSite {
    const { host, config, isCross } = this.toolSource(role);
    const { scheduler } = this;
    return {
      host,
      scheduler,
      machine: this.machine(role),
      isCross,
      runner: this.runner(role),
      properties: config.properties,
    };
  }

  private needsExeWrapper(role: MachineRole): boolean {
    const { config, isCross } = this.toolSource(role);
    const stated = config.properties.get('needs_exe_wrapper');
    return isCross && (typeof stated === 'boolean' ? stated : !runsProgramsOf(this.native, this.machine(role)));
  }

  private exeWrapper(role: MachineRole): readonly string[] | undefined {
    const { host, config, isCross } = this.toolSource(role);
    const words = isCross ? config.binary('exe_wrapper') : undefined;
    return words && locate(host, words);
  }

  private runner(role: MachineRole): readonly string[] | undefined {
    return this.needsExeWrapper(role) ? this.exeWrapper(role) : [];
  }
}

export function createToolchains(setup: ToolchainSetup): Toolchains {
  return new Toolchains(setup);
}
