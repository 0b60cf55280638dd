import type { Environment, Host, ProcessResult } from '../../host/host.js';
import type { Check } from '../checks/check.js';
import { Addresses, type Query } from './addresses.js';
import { Doubt, isAboutBuildFolder, Snapshot, unlessInDoubt, type Fact, type Ground } from './facts.js';
import type { Mentions } from './headers.js';
import type { Entry } from './page.js';
import { anyOf } from './patterns.js';
import { Recording } from './recording.js';
import type { CacheStore } from './store.js';

/** The machine was at fault, or the compiler, and not the check. */
const MISHAP = anyOf(
  /internal compiler error|PLEASE submit|terminated (?:program|with signal)|due to signal|Killed/,
  /No space left|quota exceeded|File (?:size limit|too large)|Input\/output error|Read-only file|Stale file/,
  /[Oo]ut of memory|[Cc]annot allocate|memory exhausted|temporarily unavailable|Too many open/,
  /Permission denied|not permitted|cannot execute|unable to (?:execute|make temp)/,
  /[Cc]annot (?:create temp|open output)|error (?:writing|closing)/,
);
const LARGEST_ANSWER = 400_000;

export interface Answer extends ProcessResult {
  /** The file that the process wrote, where a caller needs it. */
  readonly product?: Uint8Array;
}

/** Follows one process for the cache. */
export interface Recorder {
  /** To add to the command. */
  readonly args: readonly string[];
  /** The result as it would have been without those. */
  plain(result: ProcessResult): ProcessResult;
  /** Stores an answer that the process, with this result, has given or proved. */
  store(question: Check | Query, answer: Answer, result: ProcessResult): void;
}

/** Answers from earlier setups, each with all that it rests on. Whatever is in doubt is neither stored nor recalled. */
export class CheckCache {
  private snapshot: Snapshot;
  /** Counts the changes that could alter what a running process reads. */
  private changes = 0;
  private readonly addresses: Addresses;
  private readonly strays = new WeakMap<Ground, boolean>();
  private readonly scans = new Map<Fact, Mentions>();

  constructor(
    private readonly host: Host,
    private readonly store: CacheStore,
    private readonly folders: { readonly buildDir: string; readonly scratchDir: string },
    env: Environment,
  ) {
    this.snapshot = new Snapshot(host, folders.buildDir);
    this.addresses = new Addresses(host, store, folders, env);
  }

  recall(question: Check | Query): Answer | undefined {
    const entry = unlessInDoubt(() => {
      const { page, key } = this.addresses.of(this.snapshot, question);
      return this.store.find(page, key, ({ grounds }) => grounds.every((ground) => this.snapshot.holds(ground)));
    });
    if (!entry) return undefined;
    const [stdout = '', stderr = ''] = [entry.stdout, entry.stderr].map((text) => this.addresses.local(text));
    const product = entry.product === '' ? undefined : Buffer.from(entry.product, 'base64');
    return { status: entry.status, stdout, stderr, product };
  }

  /** Call it before the process starts. A check needs the paths of its source and of a depfile that it may write. */
  record(request: Check | Query, files?: { readonly source: string; readonly depfile: string }): Recorder | undefined {
    return unlessInDoubt(() => {
      const { snapshot, changes } = this;
      const { driver } = this.addresses.of(snapshot, request);
      snapshot.recordingSince ??= this.store.now();
      if (snapshot.recordingSince === undefined) throw new Doubt();
      const paths = files && { ...files, cwd: this.folders.scratchDir };
      const recording = 'mode' in request && driver && paths && new Recording(request, driver, paths, snapshot);
      let groundsOf: ((check: Check) => Ground[]) | undefined;
      const store = (question: Check | Query, answer: Answer, result: ProcessResult): void => {
        if (changes !== this.changes || !isDefinite(result)) return;
        if (recording) groundsOf ??= recording.read(this.snapshot, result, this.scans);
        this.add(question, answer, 'mode' in question && groundsOf ? groundsOf(question) : []);
      };
      return {
        args: recording ? recording.args : [],
        plain: (result) => (recording ? recording.plain(result) : result),
        store: (...given) => unlessInDoubt(() => store(...given)),
      };
    });
  }

  /** Setup is about to change files. A new, empty folder does not spoil what running processes find. */
  forgetFiles(isNewFolder: boolean): void {
    const { recordingSince } = this.snapshot;
    this.snapshot = new Snapshot(this.host, this.folders.buildDir);
    if (isNewFolder) this.snapshot.recordingSince = recordingSince;
    else this.changes++;
  }

  /** A fact may be older than its process, so it is checked once more; but only setup changes the build folder. */
  save(): void {
    const latest = new Snapshot(this.host, this.folders.buildDir);
    const outside = new Map<Ground, Ground>();
    const stillHolds = (ground: Ground): boolean => {
      const facts = outside.get(ground) ?? ground.filter((fact) => !isAboutBuildFolder(fact));
      outside.set(ground, facts);
      return latest.holds(facts);
    };
    this.store.save(({ grounds }) => unlessInDoubt(() => grounds.every(stillHolds)) ?? false);
  }

  private add(question: Check | Query, answer: Answer, recorded: readonly Ground[]): void {
    const { snapshot } = this;
    const { buildDir } = this.folders;
    const address = this.addresses.of(this.snapshot, question);
    const product = answer.product ? Buffer.from(answer.product).toString('base64') : '';
    if (answer.stdout.length + answer.stderr.length + product.length > LARGEST_ANSWER) return;
    const grounds = [...new Set([...address.grounds(snapshot), ...recorded])].filter((ground) => ground.length > 0);
    if ('mode' in question && question.file !== undefined) grounds.push([snapshot.observe(question.file)]);

    // The paths in assembly are those of its debugging information.
    const isAssembly = 'mode' in question && question.mode === 'assemble';
    const stdout = isAssembly ? this.addresses.portable(answer.stdout) : answer.stdout;
    // A program may hold a run path.
    const isProgram = 'mode' in question && question.mode === 'run' && answer.status === 0;
    const isTied =
      address.isLiteral ||
      (address.driver !== undefined && this.isStray(address.driver.ground(snapshot))) ||
      stdout.includes(buildDir) ||
      (address.isRelocated ? isProgram : grounds.some((ground) => this.isStray(ground)));
    if (isTied) grounds.push([snapshot.pin]);
    const stderr = this.addresses.portable(answer.stderr);
    const entry: Entry = { key: address.key, status: answer.status, stdout, stderr, product, grounds };
    this.store.add(address.page, entry);
  }

  /**
   * Whether it is about the project's files in the build folder. Only an argument or the code can lead into whichever
   * folder is being set up; any other way leads into this one.
   */
  private isStray(ground: Ground): boolean {
    let isStray = this.strays.get(ground);
    if (isStray === undefined) {
      const ownFiles = ` ${this.folders.scratchDir.slice(this.folders.buildDir.length + 1)}/`;
      isStray = ground.some((fact) => isAboutBuildFolder(fact) && !fact.includes(ownFiles));
      this.strays.set(ground, isStray);
    }
    return isStray;
  }
}

/** Whether the process ended with an answer of its own, which it would give again. */
function isDefinite({ status, stderr, startError }: ProcessResult): boolean {
  return (status === 0 || status === 1) && startError === undefined && !MISHAP.test(stderr);
}
