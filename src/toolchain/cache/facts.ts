import { delimiter, dirname, isAbsolute } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { sha256 } from '../../host/digest.js';
import type { FileStatus, Host } from '../../host/host.js';
import { isWithin, joinPaths } from '../../host/paths.js';

/**
 * One thing that an answer rests on: a state, a space, and its subject. A relative path lies in the build folder,
 * whichever that is. The states are `-` (absent), `d` (a folder), `s…` (its status), `h…` (its contents), `l…` (a
 * folder's names), `e…` (a variable's value), `p…` (where `PATH` leads to a
 * program) and `b` (the subject is the build folder).
 */
export type Fact = string;

/** Facts that go together, such as those of one header. Answers share them, so each is checked once. */
export type Ground = readonly Fact[];

/** Thrown when what an answer rests on cannot all be known. The answer is then not stored. */
export class Doubt extends Error {}

/** A file that cannot be read is a doubt too. */
export function unlessInDoubt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof Doubt || error instanceof BuildError) return undefined;
    throw error;
  }
}

/** The coarsest clocks of file systems. A second edit within one tick would leave a file's status as it was. */
const CLOCK_TICK_MS = 2000;
const LARGEST_HASHED_FILE = 32 << 20;

export function digest(data: string | Uint8Array): string {
  return sha256(data, 32);
}

function stamp({ inode, size, modifiedMs, changedMs }: FileStatus): string {
  return `s${inode}:${size}:${modifiedMs}:${changedMs}`;
}

/** The files as they are between two writes by setup. Each is looked at once. */
export class Snapshot {
  /** When the first process that is being recorded began, by the file system's clock. */
  recordingSince: number | undefined;
  private readonly statuses = new Map<string, FileStatus | undefined>();
  private readonly hashes = new Map<string, string>();
  private readonly observed = new Map<string, Fact>();
  private readonly derived = new Map<string, unknown>();
  private readonly verdicts = new Map<Fact | Ground, boolean>();

  constructor(
    readonly host: Host,
    readonly buildDir: string,
  ) {}

  status(path: string): FileStatus | undefined {
    if (this.statuses.has(path)) return this.statuses.get(path);
    const status = this.host.status(path);
    this.statuses.set(path, status);
    return status;
  }

  isFile(path: string): boolean {
    return this.missingPart(path) === undefined && this.status(path)?.kind === 'file';
  }

  /** The bytes of a file, which must be the one whose status was taken. */
  read(path: string): Buffer {
    const [before, bytes, after] = [this.status(path), this.host.readFile(path), this.host.status(path)];
    if (!before || !bytes || !after || stamp(before) !== stamp(after)) throw new Doubt();
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** What is at a path. Paths are never normalised, as `..` after a symbolic link is not what it seems. */
  observe(path: string): Fact {
    const fact = this.observed.get(path) ?? this.describe(path);
    this.observed.set(path, fact);
    return fact;
  }

  listing(folder: string): Fact {
    const status = this.status(folder);
    if (status?.kind !== 'directory') return this.observe(folder);
    this.assertSettled(status);
    return `${this.namesState(folder)} ${this.subject(folder)}`;
  }

  /** That nothing has been added to a folder or taken from it. For a large one, this costs less than its listing. */
  untouched(folder: string): Fact {
    const status = this.status(folder);
    if (status?.kind !== 'directory') return this.observe(folder);
    if (this.assertSettled(status) < CLOCK_TICK_MS || isWithin(this.buildDir, folder)) throw new Doubt();
    return `${stamp(status)} ${folder}`;
  }

  /** The paths that are tried for a program, up to the one that runs. */
  pathsTried(name: string, cwd: string): string[] {
    const paths = (name.includes('/') ? [''] : this.programFolders).map((folder) => joinPaths(cwd, folder, name));
    const found = paths.findIndex((path) => this.isExecutable(path));
    return found < 0 ? paths : paths.slice(0, found + 1);
  }

  /** The file that runs; `undefined` when there is none. */
  program(name: string, cwd: string): string | undefined {
    return this.pathsTried(name, cwd).find((path) => this.isExecutable(path));
  }

  /** Where a program is found. Another `PATH` that leads to the same file will do, as pip makes one for each build. */
  lookup(name: string, cwd: string): Fact[] {
    const state = name.includes('/') ? '' : this.lookupState(name);
    if (state !== '') return [`${state} ${name}`];
    const tried = this.pathsTried(name, cwd).map((path) => this.observe(path));
    return name.includes('/') ? tried : [this.variable('PATH'), ...tried];
  }

  variable(name: string): Fact {
    return `${this.variableState(name)} ${name}`;
  }

  /** Ties an answer to this build folder. */
  get pin(): Fact {
    return `b ${this.buildDir}`;
  }

  /** Keeps what has been worked out from these files for as long as the snapshot lasts, even if it is a doubt. */
  once<T>(key: string, compute: () => T): T {
    if (!this.derived.has(key)) this.derived.set(key, unlessInDoubt(compute));
    const value = this.derived.get(key);
    if (value === undefined) throw new Doubt();
    return value as T;
  }

  holds(ground: Ground): boolean {
    let verdict = this.verdicts.get(ground);
    verdict ??= ground.every((fact) => this.isTrue(fact));
    this.verdicts.set(ground, verdict);
    return verdict;
  }

  private isTrue(fact: Fact): boolean {
    let verdict = this.verdicts.get(fact);
    if (verdict === undefined) {
      const space = fact.indexOf(' ');
      verdict = this.stateOf(fact.charAt(0), fact.slice(space + 1)) === fact.slice(0, space);
      this.verdicts.set(fact, verdict);
    }
    return verdict;
  }

  private stateOf(kind: string, subject: string): string {
    if (kind === 'e') return this.variableState(subject);
    if (kind === 'p') return this.lookupState(subject);
    if (kind === 'b') return subject === this.buildDir ? 'b' : '';
    const path = subject.startsWith('/') ? subject : `${this.buildDir}/${subject}`;
    const status = this.status(path);
    if (!status) return '-';
    if (status.kind === 'directory' && kind !== 's') return kind === 'l' ? this.namesState(path) : 'd';
    return kind === 'h' && status.kind === 'file' ? this.contentState(path, status) : stamp(status);
  }

  private describe(path: string): Fact {
    const missing = this.missingPart(path);
    if (missing !== undefined) {
      // It may have been there when the compiler looked.
      if (!isWithin(this.buildDir, missing)) this.assertSettled(this.status(dirname(missing)));
      return `- ${this.subject(missing)}`;
    }
    const status = this.status(path);
    if (status?.kind === 'directory') return `d ${this.subject(path)}`;
    if (status?.kind !== 'file') throw new Doubt();
    const byContent = this.assertSettled(status) < CLOCK_TICK_MS || isWithin(this.buildDir, path);
    if (byContent && status.size > LARGEST_HASHED_FILE) throw new Doubt();
    return `${byContent ? this.contentState(path, status) : stamp(status)} ${this.subject(path)}`;
  }

  /** Refuses what changed while a process may have been reading it, and gives its age. */
  private assertSettled(status: FileStatus | undefined): number {
    const age = (this.recordingSince ?? NaN) - (status?.changedMs ?? NaN);
    if (age >= 0) return age;
    throw new Doubt();
  }

  /** The shortest start of a path that does not exist. One missing `sys/` stands for every header in it. */
  private missingPart(path: string): string | undefined {
    if (this.statuses.get(path)) return undefined;
    const slash = path.lastIndexOf('/');
    return (slash > 0 ? this.missingPart(path.slice(0, slash)) : undefined) ?? (this.status(path) ? undefined : path);
  }

  private subject(path: string): string {
    return isWithin(this.buildDir, path) ? path.slice(this.buildDir.length).replace(/^\/+/, '') : path;
  }

  private contentState(path: string, { mode }: FileStatus): string {
    const state = this.hashes.get(path) ?? `h${mode & 0o500}:${digest(this.read(path))}`;
    this.hashes.set(path, state);
    return state;
  }

  private get programFolders(): string[] {
    return (this.host.env['PATH'] ?? '/usr/bin:/bin').split(delimiter);
  }

  private isExecutable(path: string): boolean {
    const status = this.status(path);
    return status?.kind === 'file' && (status.mode & 0o111) !== 0;
  }

  private lookupState(name: string): string {
    return this.programFolders.every(isAbsolute) ? `p${digest(this.program(name, '/') ?? '')}` : '';
  }

  private namesState(folder: string): string {
    return `l${digest(this.host.list(folder).join('/'))}`;
  }

  private variableState(name: string): string {
    const value = this.host.env[name];
    return value === undefined ? 'e' : `e${digest(value)}`;
  }
}

/** Whether a fact is about a path in the build folder. */
export function isAboutBuildFolder(fact: Fact): boolean {
  return !fact.startsWith('e') && !fact.startsWith('p') && fact.charAt(fact.indexOf(' ') + 1) !== '/';
}
