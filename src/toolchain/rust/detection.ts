import { basename, dirname, join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Compiler, RustInstallation } from '../../graph/toolchain.js';
import { findOnPath } from '../../host/search-path.js';
import { joinWords } from '../../host/shell-words.js';
import { andThen, ready, type CheckResult, type Pending } from '../checks/check.js';
import type { ProbeSite, Prober } from '../checks/prober.js';
import { identify, type Candidate, type Detected } from '../detection.js';
import { listSetting, type Setting } from '../flags.js';
import { identifyLinker } from '../linkers.js';
import { compilerCommand, linkerSelection, locate, type ToolSource } from '../tools.js';
import { throughRustc } from './flags.js';

/** Every C compiler links with these unasked. */
const DEFAULT_LIBRARIES = ['-lc', '-lgcc_s'];
/** Spares the trial link copying the standard library's debug information. */
const QUICK_LINK = ['-Cstrip=debuginfo'];

/** The C compiler that rustc is to link with; `undefined` leaves the choice to rustc. */
function linkDriver(source: ToolSource, { command }: Candidate): readonly string[] | undefined {
  const configured = source.config.binary('rust_ld');
  if (configured) return locate(source.host, configured) ?? configured;
  if (command.some((word) => /^(-C)?linker=/.test(word))) return undefined;
  try {
    return [...compilerCommand(source, 'c').command, ...linkerSelection(source, 'c')];
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}

/** The tool that came with the compiler goes first, as it reads only crates of its own version. */
function sisterTool(
  { host, config }: ToolSource,
  name: string,
  sysroot: string,
  command: readonly string[],
): string[] | undefined {
  const configured = config.binary(name);
  const tool = configured
    ? locate(host, configured)
    : (locate(host, [join(sysroot, 'bin', name)]) ?? locate(host, [name]));
  // `+nightly` is for rustup's stand-ins alone.
  return tool && [...tool, ...command.slice(1).filter((word) => !word.startsWith('+'))];
}

/** Whether the program is rustup's, which picks a toolchain anew at each start. */
function isStandIn({ host }: ToolSource, [program = '']: readonly string[]): boolean {
  return basename(host.realPath(findOnPath(host, program) ?? '/')) === 'rustup';
}

function describeInstallation(
  source: ToolSource,
  command: readonly string[],
  printed: string,
): Omit<RustInstallation, 'hostTriple'> {
  const [sysroot = '', libraryDir = '', ...cfg] = printed.trimEnd().split('\n');
  return {
    triple: basename(dirname(libraryDir)),
    cfg,
    sysroot,
    libraryDir,
    rustc: sysroot && isStandIn(source, command) ? sisterTool(source, 'rustc', sysroot, command) : undefined,
    rustdoc: sisterTool(source, 'rustdoc', sysroot, command),
    clippy: sisterTool(source, 'clippy-driver', sysroot, command),
  };
}

function problemOf({ command }: Candidate, { success, stderr, program }: CheckResult): BuildError | undefined {
  const name = `the Rust compiler '${joinWords(command)}'`;
  if (!success) return new BuildError(`${name} cannot build a program`, { notes: [stderr.trim()] });
  if (!program || program.status === 0) return undefined;
  return new BuildError(`${name} builds programs that do not run`, {
    notes: [program.stderr.trim() || `an empty program ended with status ${program.status}`],
  });
}

function startTrial(
  { scheduler, runner, properties }: ProbeSite,
  command: readonly string[],
  args: readonly string[],
): Pending<CheckResult> {
  const check = { command, args, suffix: 'rs', syntax: 'rustc' } as const;
  // A bare-metal target has neither `std` nor anything to run a program with.
  return runner && properties.get('skip_sanity_check') !== true
    ? scheduler.start({ ...check, args: [...QUICK_LINK, ...args], mode: 'run', code: 'fn main() {}', wrapper: runner })
    : scheduler.start({ ...check, mode: 'compile', code: '#![no_std]' });
}

export function startRustDetection(
  candidate: Candidate,
  source: ToolSource,
  site: ProbeSite,
  setting: Setting,
): Pending<Detected> {
  const { scheduler } = site;
  const driver = linkDriver(source, candidate);
  const [program, ...driverArgs] = driver ?? [];
  const command = [...candidate.command, ...(program ? ['-C', `linker=${program}`] : []), ...throughRustc(driverArgs)];
  const args = listSetting(setting, 'rust_args');
  const survey = scheduler.startTool([...command, ...args, '--print=sysroot', '--print=target-libdir', '--print=cfg']);
  const linkerBanner = driver && scheduler.startTool([...driver, '-Wl,--version']);

  // The survey goes first because it finds the real compiler, which starts in half the time of rustup's stand-in.
  return andThen(survey, ({ status, stdout }) => {
    const installation = describeInstallation(source, command, stdout);
    const version = scheduler.startTool([...(installation.rustc ?? candidate.command), '-vV']);
    const banner = version.wait();
    const compiler = identify(candidate, banner);
    const rust = { ...installation, hostTriple: /^host: (.*)/m.exec(banner.stdout)?.[1] ?? '' };
    const linker = linkerBanner && identifyLinker(linkerBanner.wait().stdout, []);
    const startProblem = (): Pending<BuildError | undefined> =>
      andThen(startTrial(site, installation.rustc ?? command, args), (result) => problemOf(candidate, result));
    const isInstalled = status === 0 && source.host.status(rust.libraryDir) !== undefined;
    const failure = isInstalled ? undefined : startProblem().wait();
    if (failure) throw failure;
    const isNative = !site.isCross && rust.triple === rust.hostTriple;
    const isTrusted = isNative && linker !== undefined && candidate.command.length === 1 && args.length === 0;
    const problem = isTrusted ? andThen(ready(undefined), () => startProblem().wait()) : startProblem();
    return { compiler: { ...compiler, command, linker, rust }, macros: new Set(), problem, isTrusted };
  });
}

/** What a C program needs when it links with a `staticlib`. A target without `std` needs nothing. */
export function findRustSystemLibraries(prober: Prober): string[] {
  const args = ['--crate-type', 'staticlib', '--print', 'native-static-libs'];
  const { stderr } = prober.start('link', '', { args, anyLanguage: true }).wait();
  const libraries = /native-static-libs: (.*)/.exec(stderr)?.[1]?.split(' ') ?? [];
  // With musl, Rust brings an unwinder of its own.
  const unwinder = join(prober.compiler.rust?.libraryDir ?? '', 'self-contained', 'libunwind.a');
  return libraries
    .filter((arg) => !DEFAULT_LIBRARIES.includes(arg))
    .map((arg) => (arg === '-lunwind' && prober.site.host.status(unwinder) ? unwinder : arg));
}

export function isNightly({ fullVersion }: Compiler): boolean {
  return /-(nightly|dev)\b/.test(fullVersion);
}
