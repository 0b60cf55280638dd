import { normalize } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Compiler, Language, Linker } from '../graph/toolchain.js';
import type { ProcessResult } from '../host/host.js';
import { joinWords } from '../host/shell-words.js';
import { EMPTY_PROGRAM } from './checks/arguments.js';
import { runsScript } from './checks/batches/wrappers.js';
import { andThen, type CheckMode, type CheckResult, type Pending } from './checks/check.js';
import type { ProbeSite } from './checks/prober.js';
import { FAMILIES } from './families/index.js';
import { listSetting, type Setting } from './flags.js';
import { LANGUAGES, LINK_PRIORITY } from './languages.js';
import { identifyLinker, LINKER_IDS } from './linkers.js';
import type { CompilerCommand } from './tools.js';

export interface Candidate extends CompilerCommand {
  readonly language: Language;
  readonly selectArgs: readonly string[];
  /** The build files seem to run checks. */
  readonly willCheck?: boolean;
}

export interface Detected {
  readonly compiler: Compiler;
  /** The names of the macros that it defines unasked. */
  readonly macros: ReadonlySet<string>;
  /** The outcome of a slow trial build, which nothing else that is known of the compiler has to wait for. */
  readonly problem?: Pending<BuildError | undefined>;
  /** All its parts are there. As with Cargo, a project that cannot do without it goes on without a trial. */
  readonly isTrusted?: boolean;
}

/** The smallest header that makes a C++ library say which it is. */
const LIBRARY_HEADER =
  '#if __has_include(<version>)\n#include <version>\n#elif __has_include(<ciso646>)\n#include <ciso646>\n#endif';
const HARDENING_MACROS = ['_GLIBCXX_ASSERTIONS', '_LIBCPP_ENABLE_ASSERTIONS'];

function describe({ language, command }: Candidate): string {
  return `the ${LANGUAGES[language].displayName} compiler '${joinWords(command)}'`;
}

export function identify(candidate: Candidate, result: ProcessResult, isPlausible = true): Compiler {
  const { language, launcher, command } = candidate;
  const banner = (result.stdout || result.stderr).trim();
  const families = FAMILIES.filter(({ languages }) => languages.includes(language));
  const [fullVersion = ''] = banner.split('\n');
  for (const { id, banner: pattern } of isPlausible ? families : []) {
    const version = pattern.exec(banner)?.[1];
    if (version !== undefined) return { language, id, version, fullVersion, launcher, command, systemIncludeDirs: [] };
  }
  throw new BuildError(`${describe(candidate)} is not one that kaon supports`, {
    notes: [
      `asked for its version, it said: ${result.startError ?? (fullVersion || 'nothing')}`,
      `the supported ones are ${families.map(({ id }) => id).join(', ')}`,
    ],
  });
}

function linkerOf(candidate: Candidate, { success, stdout, stderr, program }: CheckResult): Linker {
  if (!success) {
    // `-v` makes the linker's driver repeat its very long command.
    const complaint = stderr.replace(/^(?:collect2 version|\S+ -plugin ).*\n/gm, '').trim();
    throw new BuildError(`${describe(candidate)} cannot build a program`, {
      notes: [complaint || stdout.trim() || 'it failed, and printed nothing'],
    });
  }
  if (program && program.status !== 0) {
    throw new BuildError(`${describe(candidate)} builds programs that do not run`, {
      notes: [
        program.stderr.trim() || `an empty program ended with status ${program.status}`,
        'to build for another machine, use a cross file, and check its exe_wrapper',
      ],
    });
  }
  const linker = identifyLinker(`${stdout}\n${stderr}`, candidate.selectArgs);
  if (linker) return linker;
  throw new BuildError(`${describe(candidate)} uses a linker that kaon does not support`, {
    notes: [
      `the supported ones are ${LINKER_IDS.join(', ')}; choose one with ${LANGUAGES[candidate.language].variable}_LD`,
    ],
  });
}

function searchedFolders(site: ProbeSite, verboseOutput: string): string[] {
  const listed = /^#include <\.\.\.> search starts here:\n([^]*?)^End of search list/m.exec(verboseOutput)?.[1] ?? '';
  const folders = listed.match(/(?<=^ ).+/gm) ?? [];
  return [...new Set(folders.flatMap((folder) => [normalize(folder), site.host.realPath(folder)]))];
}

/** Asks the linker alone, which takes a fraction of the trial's time. */
function startLinkerBanner({ command, selectArgs }: Candidate, { scheduler }: ProbeSite): Pending<Linker | undefined> {
  return andThen(scheduler.startTool([...command, ...selectArgs, '-Wl,--version']), ({ success, stdout, stderr }) =>
    success ? identifyLinker(`${stdout}\n${stderr}`, selectArgs) : undefined,
  );
}

function errorOf(step: () => unknown): BuildError | undefined {
  try {
    return void step();
  } catch (error) {
    if (error instanceof BuildError) return error;
    throw error;
  }
}

/**
 * A few processes, side by side, tell all about a C or C++ compiler: its version, its macros and search folders, and
 * a trial link that also makes the linker name itself.
 */
function startDriverDetection(candidate: Candidate, site: ProbeSite, setting: Setting): Pending<Detected> {
  const { language, command, selectArgs } = candidate;
  const { scheduler, runner, properties } = site;
  const start = (mode: CheckMode, code: string, args: readonly string[]): Pending<CheckResult> =>
    scheduler.start({
      command,
      mode,
      args,
      code,
      suffix: LANGUAGES[language].suffixes[0],
      wrapper: runner,
      isTrial: mode === 'run',
    });
  const compileArgs = listSetting(setting, `${language}_args`);
  const userArgs = [...selectArgs, ...compileArgs, ...listSetting(setting, `${language}_link_args`)];

  // `--version` stops the linker short, as a bare-metal toolchain may be unable to link without the project's help.
  const startTrial = (): Pending<CheckResult> =>
    runner && properties.get('skip_sanity_check') !== true
      ? start('run', EMPTY_PROGRAM, [...userArgs, '-Wl,-v'])
      : start('link', EMPTY_PROGRAM, [...userArgs, '-Wl,--version']);
  // An argument, or a script, could choose another linker for a real link.
  const isPlain = command.length === 1 && userArgs.length === selectArgs.length && !runsScript(site.host, command);
  // Checks need not wait for the trial, so it goes last if some will follow. Without any, it is what takes longest.
  const earlyTrial = isPlain && candidate.willCheck ? undefined : startTrial();
  const libraryChoice = compileArgs.filter((arg) => arg.startsWith('-stdlib='));
  const survey = start('preprocess', language === 'cpp' ? LIBRARY_HEADER : '', ['-dM', '-v', ...libraryChoice]);
  const banner = isPlain && (earlyTrial ?? survey).isUnderWay?.() ? startLinkerBanner(candidate, site) : undefined;
  const version = scheduler.startTool([...command, '--version']);
  const triedLinker = andThen(earlyTrial ?? startTrial(), (result) => linkerOf(candidate, result));

  return andThen(survey, ({ success, stdout, stderr }) => {
    const macros = new Set(stdout.match(/(?<=^#define )\w+/gm));
    const name = macros.has('_LIBCPP_VERSION') ? 'c++' : 'stdc++';
    const hardened = HARDENING_MACROS.some((macro) => new RegExp(`^#define ${macro} 1`, 'm').test(stdout));
    const compiler: Compiler = {
      // Other GNU programs have a banner like GCC's.
      ...identify(candidate, version.wait(), !success || macros.has('__GNUC__')),
      linker: banner?.wait() ?? triedLinker.wait(),
      systemIncludeDirs: searchedFolders(site, stderr),
      ...(language === 'cpp' && { standardLibrary: { name, hardened } }),
    };
    return { compiler, macros, problem: { wait: () => errorOf(() => triedLinker.wait()) } };
  });
}

/** Waiting throws when the command is no working compiler. */
export function startDetection(candidate: Candidate, site: ProbeSite, setting: Setting): Pending<Detected> {
  if (LINK_PRIORITY.includes(candidate.language)) return startDriverDetection(candidate, site, setting);
  const version = site.scheduler.startTool([...candidate.command, '--version']);
  return andThen(version, (result) => ({ compiler: identify(candidate, result), macros: new Set() }));
}
