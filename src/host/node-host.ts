import * as fs from 'node:fs';
import * as os from 'node:os';
import { basename, dirname, join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { newChunk, sha256OnDisk } from './digest.js';
import { downloadWith } from './network/download.js';
import type {
  DownloadRequest,
  Environment,
  FileStatus,
  FilterRequest,
  Host,
  ProcessRequest,
  ProcessResult,
  QueuedRequest,
  RunningProcess,
} from './host.js';
import { MADE_BY_KAON } from './host.js';
import { takeLock } from './files/lock.js';
import { ProcessPool } from './processes/process-pool.js';
import { readBounded } from './files/read-file.js';
import { runFilter, runProcess } from './processes/run-process.js';

/** The last is Node's refusal of a path with a NUL, which no file has. */
const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);

function isAbsent(error: unknown): boolean {
  return ABSENT.has((error as NodeJS.ErrnoException).code ?? '');
}

/** Words a failed system call for the user: `cannot read 'x': permission denied`. */
export function fileError(action: string, path: string, error: unknown): BuildError {
  const { message } = error as Error;
  return new BuildError(`cannot ${action} '${path}': ${/^[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message}`);
}

function kindOf(stats: fs.Stats): FileStatus['kind'] {
  if (stats.isFile()) return 'file';
  if (stats.isDirectory()) return 'directory';
  return stats.isSymbolicLink() ? 'symlink' : 'other';
}

/** The real machine. */
export class NodeHost implements Host {
  readonly [MADE_BY_KAON] = true;
  readonly cwd: string = process.cwd();
  readonly cpuCount: number = os.availableParallelism();
  readonly platform: Host['platform'] = {
    system: os.type().toLowerCase(),
    cpu: os.machine().toLowerCase(),
    endian: os.endianness() === 'LE' ? 'little' : 'big',
  };
  private pool: ProcessPool | undefined;
  private chunk: Buffer | undefined;

  constructor(readonly env: Environment = { ...process.env }) {}

  readFile(path: string, limit?: number): Uint8Array | undefined {
    try {
      return readBounded(path, limit);
    } catch (error) {
      if (isAbsent(error)) return undefined;
      throw fileError('read', path, error);
    }
  }

  sha256(path: string): string {
    try {
      return sha256OnDisk(path, (this.chunk ??= newChunk()));
    } catch (error) {
      throw fileError('read', path, error);
    }
  }

  writeFile(path: string, data: string | Uint8Array, options: { mode?: number; modifiedMs?: number } = {}): void {
    const temporary = join(dirname(path), `.kaon-${process.pid}.tmp`);
    this.makeDirectory(dirname(path));
    try {
      fs.writeFileSync(temporary, data);
      if (options.mode !== undefined) fs.chmodSync(temporary, options.mode);
      if (options.modifiedMs !== undefined) fs.utimesSync(temporary, new Date(), options.modifiedMs / 1000);
      fs.renameSync(temporary, path);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw fileError('write', path, error);
    }
  }

  touch(path: string, modifiedMs = Date.now()): void {
    try {
      fs.utimesSync(path, new Date(), modifiedMs / 1000);
    } catch (error) {
      throw fileError('set the time of', path, error);
    }
  }

  status(path: string, { followLinks = true }: { followLinks?: boolean } = {}): FileStatus | undefined {
    try {
      const stats = (followLinks ? fs.statSync : fs.lstatSync)(path, { throwIfNoEntry: false });
      return (
        stats && {
          kind: kindOf(stats),
          size: stats.size,
          mode: stats.mode & 0o7777,
          modifiedMs: stats.mtimeMs,
          device: stats.dev,
          inode: stats.ino,
          changedMs: stats.ctimeMs,
        }
      );
    } catch {
      // A path that cannot be looked at, such as one below an unreadable folder, counts as absent.
      return undefined;
    }
  }

  list(path: string): string[] {
    try {
      return fs.readdirSync(path).sort();
    } catch (error) {
      if (isAbsent(error)) return [];
      throw fileError('list', path, error);
    }
  }

  listFiles(path: string): string[] {
    try {
      const entries = fs.readdirSync(path, { withFileTypes: true });
      return entries.filter((entry) => entry.isFile()).map(({ name }) => name);
    } catch {
      return [];
    }
  }

  rename(from: string, to: string): void {
    try {
      fs.renameSync(from, to);
    } catch (error) {
      throw fileError('move', from, error);
    }
  }

  makeSymlink(path: string, pointsTo: string): void {
    this.makeDirectory(dirname(path));
    try {
      fs.symlinkSync(pointsTo, path);
    } catch (error) {
      throw fileError('create the link', path, error);
    }
  }

  readLink(path: string): string {
    try {
      return fs.readlinkSync(path);
    } catch (error) {
      throw fileError('read the link', path, error);
    }
  }

  makeDirectory(path: string): void {
    try {
      fs.mkdirSync(path, { recursive: true });
    } catch (error) {
      throw fileError('create the folder', path, error);
    }
  }

  remove(path: string): void {
    try {
      fs.rmSync(path, { recursive: true, force: true });
    } catch (error) {
      if (!isAbsent(error)) throw fileError('remove', path, error);
    }
  }

  realPath(path: string): string {
    try {
      return fs.realpathSync.native(path);
    } catch {
      const parent = dirname(path);
      return parent === path ? path : join(this.realPath(parent), basename(path));
    }
  }

  lock(path: string, onWait: (holder: string) => void): () => void {
    this.makeDirectory(dirname(path));
    try {
      return takeLock(path, onWait);
    } catch (error) {
      throw error instanceof BuildError ? error : fileError('take the lock', path, error);
    }
  }

  download(request: DownloadRequest): Uint8Array {
    return downloadWith(this, request);
  }

  filter(request: FilterRequest): Uint8Array {
    return runFilter(request, this.env);
  }

  run(request: ProcessRequest): ProcessResult {
    return runProcess({ ...request, env: request.env ?? this.env });
  }

  start(request: QueuedRequest): RunningProcess {
    this.pool ??= new ProcessPool(this.cpuCount, this.env);
    return this.pool.start(request);
  }

  /** Gets ready for calls of `start`. */
  expectProcesses(): void {
    (this.pool ??= new ProcessPool(this.cpuCount, this.env)).prepare();
  }

  release(): void {
    this.pool?.release();
    this.pool = undefined;
  }
}
