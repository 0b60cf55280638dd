import { basename, dirname } from 'node:path';
import type { ProcessResult } from '../../host/host.js';
import type { Check } from '../checks/check.js';
import { forcedIncludes, namedFiles } from './arguments.js';
import type { Driver } from './drivers.js';
import { Doubt, type Fact, type Ground, type Snapshot } from './facts.js';
import { dependenciesIn, HeaderSearch, SEARCH_REPORT, type Mentions } from './headers.js';
import { attemptsIn, searchedGround, tracedGround } from './libraries.js';
import { anyOf } from './patterns.js';

/** The compiler stopped at its command line, so no file had a say. */
const REFUSED_ARGUMENT = anyOf(
  /^(?:\S+: )?error: (?:unrecognized|unknown|unsupported) (?:command.line|argument|option|warning|target CPU|value)/,
  /^(?:\S+: )?error: (?:invalid (?:value|argument|integral)|bad value|missing argument|argument (?:to|unused))/,
  /^(?:\S+: )?error: (?:optimization flag|command.line option|.*: no option|.* is not valid for)/,
);
const MISSING_HEADER = /fatal error: (?:.*: No such file or directory|.* file not found)$/m;
const LINK_FAILED = /ld returned \d+ exit status|linker command failed with exit code 1\b/;
const SOURCE_REFUSED = /(?:^|: )(?:fatal )?error: |: Error: |as: unrecognized option/m;
/** It makes the driver print something and stop. */
const DRIVER_QUERY = '-print-search-dirs';

export function links({ mode }: Check): boolean {
  return mode === 'link' || mode === 'run';
}

/** Makes one process of a compiler say what it reads, and turns that into grounds. */
export class Recording {
  /** They go before the check's own arguments, and change nothing but what is printed. */
  readonly args: readonly string[];
  private readonly isTraced: boolean;

  constructor(
    private readonly check: Check,
    private readonly driver: Driver,
    private readonly paths: { readonly cwd: string; readonly source: string; readonly depfile: string },
    snapshot: Snapshot,
  ) {
    const { plan } = driver;
    const linker = (): string =>
      snapshot.host.realPath(snapshot.program(plan.linkers(snapshot, paths.cwd).at(-1) ?? '', paths.cwd) ?? '/');
    this.isTraced =
      links(check) && snapshot.once(`bfd ${driver.id}`, () => /(?:^|-)ld(?:\.bfd)?$/.test(basename(linker())));
    this.args = [
      ...['-MD', '-MF', paths.depfile],
      ...(check.args.includes('-v') ? [] : ['-Wp,-v']),
      // GCC would otherwise name a header by where its symbolic link leads.
      ...(plan.isGcc ? ['-fno-canonical-system-headers'] : []),
      ...(this.isTraced ? ['-Wl,--verbose'] : []),
    ];
  }

  /** The result without what was printed for the record. */
  plain(result: ProcessResult): ProcessResult {
    const { args } = this.check;
    const stderr = args.includes('-v') ? result.stderr : result.stderr.replace(SEARCH_REPORT, '');
    if (!this.isTraced || !result.stdout.includes('Supported emulations:')) return { ...result, stderr };
    const asksVersion = args.includes('-Wl,-v') || args.includes('-Wl,--version');
    return { ...result, stderr, stdout: asksVersion ? (/^GNU ld .*\n/m.exec(result.stdout)?.[0] ?? '') : '' };
  }

  /** The grounds of the process, and a function that gives those of any other source that it answers for. */
  read(snapshot: Snapshot, result: ProcessResult, scans: Map<Fact, Mentions>): (check: Check) => Ground[] {
    const { cwd, source, depfile } = this.paths;
    const { status, stderr } = result;
    const ofCommand = ({ args }: Check): Ground[] => [namedFiles(snapshot, args, cwd)];
    const common = [this.driver.ground(snapshot), ...ofCommand(this.check)];
    const listed = snapshot.host.readFile(depfile);
    const report = SEARCH_REPORT.exec(stderr)?.[0];
    const isQuery = status === 0 && this.check.args.includes(DRIVER_QUERY);
    if (!listed && (isQuery || (status !== 0 && REFUSED_ARGUMENT.test(stderr)))) {
      return (check) => [...common, ...ofCommand(check)];
    }
    if (report === undefined || (status !== 0 && !LINK_FAILED.test(stderr) && !SOURCE_REFUSED.test(stderr)))
      throw new Doubt();
    if (!listed && (status === 0 || !MISSING_HEADER.test(stderr))) throw new Doubt();

    const named = listed && dependenciesIn(Buffer.from(listed).toString());
    // Clang leaves a leading `./` off, so the source is told by its place, which is first.
    if (named && basename(named[0] ?? '') !== basename(source)) throw new Doubt();
    const search = snapshot.once(`search ${report}`, () => new HeaderSearch(snapshot, report, cwd, scans));
    const forced = [...forcedIncludes([...this.check.args, ...(this.driver.plan.commands[0] ?? [])]), 'stdc-predef.h'];
    const headers = search.ofFiles(this.check.code, dirname(source), forced, named?.slice(1));
    const hasLinked = links(this.check) && (status === 0 || LINK_FAILED.test(stderr));
    const shared = [...common, ...headers, ...(hasLinked ? [this.linkGround(snapshot, result)] : [])];
    return (check) => [
      ...shared,
      ...ofCommand(check),
      ...(check === this.check ? [] : [search.ofSource(check.code, dirname(source))]),
    ];
  }

  private linkGround(snapshot: Snapshot, { stdout }: ProcessResult): Ground {
    const { cwd } = this.paths;
    const { args } = this.check;
    if (!this.isTraced) {
      const key = `link ${this.driver.id} ${JSON.stringify(args)}`;
      return snapshot.once(key, () => searchedGround(snapshot, this.driver.linkCommand(args), cwd));
    }
    if (!stdout.includes('Supported emulations:')) throw new Doubt();
    const attempts = attemptsIn(snapshot, stdout);
    return snapshot.once(`attempts ${attempts}`, () => tracedGround(snapshot, attempts, cwd));
  }
}
