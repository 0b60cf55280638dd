import type { Environment, Host, ProcessResult } from '../../host/host.js';
import type { Check } from '../checks/check.js';
import { isDefinition, isTraceable, steeringArguments } from './arguments.js';
import { Drivers, type Driver } from './drivers.js';
import { digest, Doubt, isAboutBuildFolder, Snapshot, unlessInDoubt, type Fact, type Ground } from './facts.js';
import type { Mentions } from './headers.js';
import type { Entry } from './page.js';
import { links, Recording } from './recording.js';
import type { CacheStore } from './store.js';
import { knownTool } from './tools.js';

/** The variables that compilers, linkers, the loader, their stand-ins and pkg-config read. */
const VARIABLES =
  /^(?:PATH|CPATH|\w*INCLUDE_PATH|\w*LIBRARY_PATH\w*|LPATH|COMPILER_PATH|GNUTARGET|LDEMULATION|SDKROOT|\w+_DEPLOYMENT_TARGET|SOURCE_DATE_EPOCH|\w*DEPENDENCIES\w*|DESTDIR|NASMENV|POSIXLY_CORRECT|LANG|XDG_DATA_\w+|(?:LD|DYLD|GCC|COLLECT|CCC|CC_PRINT|CLANG|LLVM|LLD|MOLD|CCACHE|NIX|PKG|PKGCONF|LC)_\w+)$/;
/** The machine was at fault, or the compiler, and not the check. */
const MISHAP =
  /internal compiler error|PLEASE submit|terminated (?:program|with signal)|due to signal|Killed|No space left|quota exceeded|File (?:size limit|too large)|ut of memory|annot allocate|memory exhausted|temporarily unavailable|Too many open|Input\/output error|Permission denied|not permitted|Read-only file|Stale file|cannot execute|unable to (?:execute|make temp)|annot (?:create temp|open output)|error (?:writing|closing)/;
const LANGUAGE_OF_SUFFIX: Readonly<Record<string, string>> = { c: 'c', cpp: 'c++', cc: 'c++', cxx: 'c++', C: 'c++' };
/** The code can see where it lies. */
const SEES_ITS_PATH = /__(?:BASE_)?FILE(?:_NAME)?__|__builtin_FILE|source_location/;
/** Stands for the build folder in what is stored. No argument can hold it. */
const BUILD_FOLDER = '\0build\0';
const LARGEST_ANSWER = 400_000;

export interface Query {
  readonly argv: readonly string[];
  readonly env: Environment;
}

/** Where the answer to a question belongs. */
interface Address {
  readonly page: string;
  readonly key: string;
  /** The question names a path in the build folder, and stands for the same path in any other. */
  readonly isRelocated: boolean;
  /** The question holds the build folder's path as text. */
  readonly isLiteral: boolean;
  readonly driver?: Driver;
  /** The grounds that need no record of the process. */
  readonly grounds: (snapshot: Snapshot) => Ground[];
}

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
  private isWritable = true;
  private readonly drivers: Drivers;
  private readonly driversByCommand = new Map<string, string>();
  private readonly scans = new Map<Fact, Mentions>();
  private readonly settings = new WeakMap<Environment, string>();
  private readonly buildFolderPattern: RegExp;

  constructor(
    private readonly host: Host,
    private readonly store: CacheStore,
    private readonly folders: { readonly buildDir: string; readonly scratchDir: string },
    private readonly env: Environment,
  ) {
    this.snapshot = new Snapshot(host, folders.buildDir);
    this.drivers = new Drivers(host, folders.scratchDir, env, (text) => this.portable(text));
    const escaped = folders.buildDir.replace(/[^\w/]/g, (character) => character.replace(/[$-.?[-^{-}]/, '\\$&'));
    this.buildFolderPattern = new RegExp(`(?<=^|[\\s"'<=,:]|(?:^|[\\s",])-[\\w-]+)${escaped}(?=$|[/",:\\s])`, 'g');
  }

  recall(question: Check | Query): Answer | undefined {
    const entry = unlessInDoubt(() => {
      const { page, key } = this.addressOf(question);
      return this.store.find(page, key, ({ grounds }) => grounds.every((ground) => this.snapshot.holds(ground)));
    });
    if (!entry) return undefined;
    const [stdout = '', stderr = ''] = [entry.stdout, entry.stderr].map((text) =>
      text.replaceAll(BUILD_FOLDER, () => this.folders.buildDir),
    );
    const product = entry.product === '' ? undefined : Buffer.from(entry.product, 'base64');
    return { status: entry.status, stdout, stderr, product };
  }

  /** Call it before the process starts. A check needs the paths of its source and of a depfile that it may write. */
  record(request: Check | Query, files?: { readonly source: string; readonly depfile: string }): Recorder | undefined {
    return unlessInDoubt(() => {
      const { snapshot, changes } = this;
      if (this.isWritable) snapshot.recordingSince ??= this.store.now();
      this.isWritable = snapshot.recordingSince !== undefined;
      if (!this.isWritable) throw new Doubt();
      const { driver } = this.addressOf(request);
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

  /** A fact may have been taken before its process ran, so it is looked at once more. Setup alone changes the build folder. */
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
    const { buildDir, scratchDir } = this.folders;
    const address = this.addressOf(question);
    const product = answer.product ? Buffer.from(answer.product).toString('base64') : '';
    if (answer.stdout.length + answer.stderr.length + product.length > LARGEST_ANSWER) return;
    const grounds = [...new Set([...address.grounds(snapshot), ...recorded])].filter((ground) => ground.length > 0);
    if ('mode' in question && question.file !== undefined) grounds.push([snapshot.observe(question.file)]);

    // The paths in assembly are those of its debugging information.
    const isAssembly = 'mode' in question && question.mode === 'assemble';
    const stdout = isAssembly ? this.portable(answer.stdout) : answer.stdout;
    const ownFiles = ` ${scratchDir.slice(buildDir.length + 1)}/`;
    // Only an argument or the code can lead into whichever folder is being set up; any other way leads into this one.
    const isStray = (fact: Fact): boolean => isAboutBuildFolder(fact) && !fact.includes(ownFiles);
    // A program may hold a run path.
    const isProgram = product !== '' && 'mode' in question && question.mode === 'run';
    const isTied =
      address.isLiteral ||
      stdout.includes(buildDir) ||
      (address.isRelocated ? isProgram : grounds.some((ground) => ground.some(isStray)));
    if (isTied) grounds.push([snapshot.pin]);
    const stderr = this.portable(answer.stderr);
    const entry: Entry = { key: address.key, status: answer.status, stdout, stderr, product, grounds };
    this.store.add(address.page, entry);
  }

  private addressOf(question: Check | Query): Address {
    return 'mode' in question ? this.addressOfCheck(question) : this.addressOfQuery(question);
  }

  private addressOfCheck(check: Check): Address {
    const { command, mode, args, code, suffix, file, syntax } = check;
    const language = Object.hasOwn(LANGUAGE_OF_SUFFIX, suffix) ? LANGUAGE_OF_SUFFIX[suffix] : undefined;
    const words = [...command.slice(1), ...args];
    if (syntax !== undefined || language === undefined || !isTraceable(words)) throw new Doubt();
    if (SEES_ITS_PATH.test(code) || words.some((word) => SEES_ITS_PATH.test(word) || /__(?:DATE|TIME|has_)/.test(word)))
      throw new Doubt();
    const driver = this.drivers.find(this.snapshot, command, language, steeringArguments(args, links(check)));
    this.driversByCommand.set(JSON.stringify(command), language);
    const relocated = args.map((arg, index) => (isDefinition(args, index) ? arg : this.portable(arg)));
    const text = code.includes(this.folders.buildDir)
      ? code.replace(/^[ \t]*#[ \t]*include\b.*/gm, (line) => this.portable(line))
      : code;
    const page = [driver.id, this.settingsOf(this.env), mode, suffix, ...relocated];
    return this.address(page, [text, file && this.portable(file)], command, driver);
  }

  private addressOfQuery({ argv, env }: Query): Address {
    const command = argv.slice(0, -1);
    const language = argv.at(-1) === '--version' ? this.driversByCommand.get(JSON.stringify(command)) : undefined;
    if (language === undefined) {
      const grounds = knownTool(this.snapshot, argv, env);
      return { ...this.address([argv[0], this.settingsOf(env)], argv, []), grounds };
    }
    const driver = this.drivers.find(this.snapshot, command, language, []);
    return this.address([driver.id, this.settingsOf(env)], argv, command, driver);
  }

  private address(
    page: readonly (string | undefined)[],
    key: readonly (string | undefined)[],
    command: readonly string[],
    driver?: Driver,
  ): Address {
    const all = [...page, ...key, ...command].join('\n');
    return {
      page: digest(JSON.stringify(page)),
      key: digest(JSON.stringify(key)),
      isRelocated: all.includes(BUILD_FOLDER),
      isLiteral: all.includes(this.folders.buildDir),
      driver,
      grounds: (snapshot) => (driver ? [driver.ground(snapshot)] : []),
    };
  }

  private settingsOf(env: Environment): string {
    const names = (): string[] => Object.keys(env).filter((name) => VARIABLES.test(name) && env[name] !== undefined);
    const text =
      this.settings.get(env) ??
      names()
        .sort()
        .map((name) => `${name}=${env[name]}`)
        .join('\0');
    this.settings.set(env, text);
    return text;
  }

  private portable(text: string): string {
    return text.includes(this.folders.buildDir) ? text.replace(this.buildFolderPattern, BUILD_FOLDER) : text;
  }
}

/** Whether the process ended with an answer of its own, which it would give again. */
function isDefinite({ status, stderr, startError }: ProcessResult): boolean {
  return (status === 0 || status === 1) && startError === undefined && !MISHAP.test(stderr);
}
