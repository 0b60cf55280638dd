export type Environment = Readonly<Record<string, string | undefined>>;

export interface FileStatus {
  readonly kind: 'file' | 'directory' | 'symlink' | 'other';
  readonly size: number;
  /** The permission bits. */
  readonly mode: number;
  readonly modifiedMs: number;
  /** Of a file on the disk: its device, its inode, and the time of the inode's last change, which no program sets. */
  readonly device?: number;
  readonly inode?: number;
  readonly changedMs?: number;
}

export interface ProcessRequest {
  readonly argv: readonly string[];
  readonly cwd?: string;
  /** The whole environment. The default is the host's own. */
  readonly env?: Environment;
  readonly stdin?: string;
  /** How the output is decoded. `latin1` keeps every byte. The default is `utf8`. */
  readonly encoding?: 'utf8' | 'latin1';
}

/** A process for the pool. It gets no input, and a NUL in its output may be dropped. */
export type QueuedRequest = Pick<ProcessRequest, 'argv' | 'cwd' | 'env'>;

export interface ProcessResult {
  /** The exit status, or minus the number of the signal that ended the process. */
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
  /** Why the process could not start, if it could not. The status is then 127. */
  readonly startError?: string;
}

export interface RunningProcess {
  /** Blocks until the process has ended. */
  wait(): ProcessResult;
}

export interface FilterRequest {
  readonly argv: readonly string[];
  readonly input: Uint8Array;
  /** The process is ended once it has written more bytes than this. */
  readonly limit: number;
}

export interface DownloadRequest {
  readonly url: string;
  /** In bytes. */
  readonly limit: number;
  /** The caller checks a hash, so a redirect from HTTPS to HTTP does no harm. */
  readonly isVerified?: boolean;
  readonly onProgress?: (received: number, total: number | undefined) => void;
  readonly onRetry?: (cause: string) => void;
}

export const MADE_BY_KAON: unique symbol = Symbol('host');

/** The outside world, as configuring sees it: a `NodeHost` or a `MemoryHost`. Only kaon implements it, so it can grow. */
export interface Host {
  readonly [MADE_BY_KAON]: true;
  readonly env: Environment;
  readonly cwd: string;
}

/**
 * The rest of it, which the package does not publish. Paths are absolute. A failure is thrown as a `BuildError`.
 * @internal
 */
export interface Host {
  /** The operating system and the processor, as `uname -s` and `uname -m` name them, in lower case. */
  readonly platform: { readonly system: string; readonly cpu: string; readonly endian: 'little' | 'big' };
  readonly cpuCount: number;

  /** Gives `undefined` when there is no such file. It may stop once it has more bytes than `limit`. */
  readFile(path: string, limit?: number): Uint8Array | undefined;
  /** The digest of a plain file, from a host that can work it out sooner than `readFile` gives the bytes. */
  sha256?(path: string): string;
  /** Makes missing folders, and replaces the file in one step. */
  writeFile(path: string, data: string | Uint8Array, options?: { mode?: number; modifiedMs?: number }): void;
  /** Sets the time of a file's last change. The default is now. */
  touch(path: string, modifiedMs?: number): void;
  /** Follows symbolic links, unless told not to. */
  status(path: string, options?: { followLinks?: boolean }): FileStatus | undefined;
  /** The sorted names in a folder; none when there is no such folder. */
  list(path: string): string[];
  /** The names of the regular files in a folder, in any order. It only saves calls of `status`, so it may leave some out. */
  listFiles?(path: string): string[];
  rename(from: string, to: string): void;
  makeSymlink(path: string, pointsTo: string): void;
  readLink(path: string): string;
  makeDirectory(path: string): void;
  /** Removes a file or a whole folder, if it is there. */
  remove(path: string): void;
  /** Resolves the symbolic links in the part of the path that exists. */
  realPath(path: string): string;
  /** Waits until no other process holds this lock, and gives the function that frees it. */
  lock(path: string, onWait: (holder: string) => void): () => void;

  /** Gets an `http`, `https` or `file` address. It uses the proxy variables, follows redirects and retries. */
  download(request: DownloadRequest): Uint8Array;

  run(request: ProcessRequest): ProcessResult;
  /** Passes bytes through a program. Its output is longer than the limit if it was ended for that. */
  filter(request: FilterRequest): Uint8Array;
  /** Queues a process on a pool, so that several run side by side. It must change no file that others read. */
  start(request: QueuedRequest): RunningProcess;
  /** Hears, once, that the build files run many statements. */
  noteBusyEvaluator?(): void;
  /** Stops the pool, and whatever still runs on it. The host can be used again. */
  release(): void;
}
