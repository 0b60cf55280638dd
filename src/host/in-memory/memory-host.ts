import { delimiter, dirname, join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import {
  MADE_BY_KAON,
  type DownloadRequest,
  type Environment,
  type FileStatus,
  type FilterRequest,
  type Host,
  type ProcessRequest,
  type ProcessResult,
  type RunningProcess,
} from '../host.js';
import { MemoryTree } from './memory-tree.js';
import { NodeHost } from '../node-host.js';
import { isWithin } from '../paths.js';
import { startFailure } from '../processes/run-process.js';
import { answerAsCompiler, STAND_IN_FOLDER, STAND_IN_PROGRAMS } from './stand-in-compiler.js';

export interface MemoryHostOptions {
  /** Contents by path. A relative path starts at `cwd`. Text that starts with `#!` is an executable file. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Lays the files over the real disk, which is read and never changed. */
  readonly overDisk?: boolean;
  /** Puts this one folder on the disk, and runs real processes, as a real compiler needs both. It implies `overDisk`. */
  readonly realBuildDir?: string;
  /** Gives C and C++ projects a GCC that compiles nothing and passes every check. */
  readonly standInCompiler?: boolean;
  /** Is asked first for the outcome of each process. What it leaves out is empty, and the status is 0. */
  readonly answer?: (request: ProcessRequest) => Partial<ProcessResult> | undefined;
  /** The default is empty, or the process's own over a disk. */
  readonly env?: Environment;
  /** The default is `/`, or the process's own over a disk. */
  readonly cwd?: string;
}

/** A host that keeps what is written in memory, and starts no process. */
export class MemoryHost implements Host {
  readonly [MADE_BY_KAON] = true;
  readonly env: Environment;
  readonly cwd: string;
  /** @internal */
  readonly platform: Host['platform'];
  /** @internal */
  readonly cpuCount: number;
  /** @internal */
  readonly tree: MemoryTree;
  /** @internal */
  readonly options: MemoryHostOptions;
  /** @internal */
  private readonly machine: Host;
  /** @internal */
  private readonly realFolder: string | undefined;

  constructor(options: MemoryHostOptions = {}) {
    const { files = {}, realBuildDir, standInCompiler, env } = options;
    const overDisk = options.overDisk === true || realBuildDir !== undefined;
    const machine: Host = new NodeHost(env ?? (overDisk ? undefined : {}));
    const path = [STAND_IN_FOLDER, machine.env['PATH'] ?? '/usr/bin:/bin'].join(delimiter);
    this.machine = machine;
    this.env = standInCompiler ? { ...machine.env, PATH: path, CC: 'cc', CXX: 'c++', AR: 'ar' } : machine.env;
    this.cwd = resolve(overDisk ? machine.cwd : '/', options.cwd ?? '.');
    this.options = { ...options, files: {}, env: machine.env, cwd: this.cwd };
    this.platform = machine.platform;
    this.cpuCount = realBuildDir === undefined ? 1 : machine.cpuCount;
    this.tree = new MemoryTree(overDisk ? machine : undefined);
    this.realFolder = realBuildDir === undefined ? undefined : machine.realPath(resolve(this.cwd, realBuildDir));
    for (const name of standInCompiler ? STAND_IN_PROGRAMS : []) this.writeFile(join(STAND_IN_FOLDER, name), '#!');
    for (const [name, data] of Object.entries(files)) this.writeFile(this.realPath(name), data);
  }

  /** Gives `undefined` when there is no such file. */
  readFile(path: string): Uint8Array | undefined;
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- only the first form is public
  readFile(path: string, limit?: number): Uint8Array | undefined;
  readFile(path: string, limit?: number): Uint8Array | undefined {
    return this.tree.read(this.realPath(path), limit);
  }

  /** Makes missing folders. */
  writeFile(path: string, data: string | Uint8Array): void;
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- only the first form is public
  writeFile(path: string, data: string | Uint8Array, options?: { mode?: number; modifiedMs?: number }): void;
  writeFile(name: string, data: string | Uint8Array, options: { mode?: number; modifiedMs?: number } = {}): void {
    const path = this.place(name);
    if (this.isReal(path)) return this.machine.writeFile(path, data, options);
    this.makeDirectory(dirname(resolve(this.cwd, name)));
    const isScript = typeof data === 'string' && data.startsWith('#!');
    const earlier = this.tree.status(path);
    const { mode = isScript ? 0o755 : earlier?.kind === 'file' ? earlier.mode : 0o644, modifiedMs = Date.now() } =
      options;
    this.tree.put(path, { kind: 'file', data: Buffer.from(data), mode, modifiedMs });
  }

  /** The sorted names in a folder; none when there is no such folder. */
  list(path: string): string[] {
    return this.tree.list(this.realPath(path));
  }

  /** Removes a file or a whole folder, if it is there. */
  remove(path: string): void {
    const place = this.place(path);
    if (this.isReal(place)) this.machine.remove(place);
    else this.tree.remove(place);
  }

  /** @internal */
  touch(name: string, modifiedMs = Date.now()): void {
    const path = this.realPath(name);
    if (this.isReal(path)) return this.machine.touch(path, modifiedMs);
    const entry = this.tree.entry(path);
    if (!entry) throw new BuildError(`cannot set the time of '${name}': no such file or directory`);
    this.tree.put(path, { ...entry, modifiedMs });
  }

  /** @internal */
  status(path: string, { followLinks = true }: { followLinks?: boolean } = {}): FileStatus | undefined {
    const status = this.tree.status(followLinks ? this.realPath(path) : this.place(path));
    if (!status || (followLinks && status.kind === 'symlink')) return undefined;
    // With no inodes, the machine's cache of checks has no part in the answers.
    const { kind, size, mode, modifiedMs } = status;
    return { kind, size, mode, modifiedMs };
  }

  /** @internal */
  rename(fromName: string, toName: string): void {
    const [from, to] = [this.place(fromName), this.place(toName)];
    if (this.isReal(from) && this.isReal(to)) return this.machine.rename(from, to);
    if (this.isReal(to)) throw new BuildError(`cannot move '${from}' from memory to the disk`);
    this.tree.move(from, to);
    if (this.isReal(from)) this.machine.remove(from);
  }

  /** @internal */
  makeSymlink(name: string, pointsTo: string): void {
    const path = this.place(name);
    if (this.isReal(path)) return this.machine.makeSymlink(path, pointsTo);
    this.makeDirectory(dirname(name));
    if (this.tree.status(path)) throw new BuildError(`cannot create the link '${name}': file already exists`);
    this.tree.put(path, { kind: 'symlink', pointsTo, mode: 0o777, modifiedMs: Date.now() });
  }

  /** @internal */
  readLink(path: string): string {
    return this.tree.readLink(this.place(path));
  }

  /** @internal */
  makeDirectory(name: string): void {
    if (this.isReal(this.realPath(name))) return this.machine.makeDirectory(name);
    if (this.status(name)?.kind === 'directory') return;
    this.makeDirectory(dirname(resolve(this.cwd, name)));
    this.tree.makeDirectory(this.place(name));
  }

  /** @internal */
  realPath(path: string): string {
    return this.tree.resolve(resolve(this.cwd, path));
  }

  /** @internal */
  lock(path: string, onWait: (holder: string) => void): () => void {
    return this.isReal(this.place(path)) ? this.machine.lock(path, onWait) : () => {};
  }

  /** @internal */
  download({ url }: DownloadRequest): Uint8Array {
    throw new BuildError(`cannot download '${url}': an in-memory host has no network`);
  }

  /** @internal */
  filter(request: FilterRequest): Uint8Array {
    if (this.realFolder !== undefined) return this.machine.filter(request);
    throw new BuildError(`the program '${request.argv[0] ?? ''}' is needed, and an in-memory host starts none`);
  }

  /** @internal */
  run(request: ProcessRequest): ProcessResult {
    return this.answer(request) ?? this.machine.run(request);
  }

  /** @internal */
  start(request: ProcessRequest): RunningProcess {
    const result = this.answer(request);
    return result ? { wait: () => result } : this.machine.start(request);
  }

  /** @internal */
  release(): void {
    this.machine.release();
  }

  /**
   * Gives `undefined` when the process is to run for real.
   * @internal
   */
  private answer(request: ProcessRequest): ProcessResult | undefined {
    const { answer, standInCompiler } = this.options;
    const given = answer?.(request) ?? (standInCompiler ? answerAsCompiler(request) : undefined);
    if (given) return { status: 0, stdout: '', stderr: '', ...given };
    return this.realFolder === undefined ? startFailure('an in-memory host starts no process') : undefined;
  }

  /**
   * Where a name is, if it is a link itself.
   * @internal
   */
  private place(path: string): string {
    return this.tree.resolve(resolve(this.cwd, path), false);
  }

  /** @internal */
  private isReal(path: string): boolean {
    return this.realFolder !== undefined && isWithin(this.realFolder, path);
  }
}
