import type { FileStatus, Host } from '../host/host.js';

type Reader<T> = (host: Host, path: string) => T;

interface Entry {
  readonly read: Reader<unknown>;
  readonly status: FileStatus;
  readonly value: unknown;
}

const STAMP = ['size', 'modifiedMs', 'changedMs', 'device', 'inode'] as const;

/** Hands what was made of a file ahead of time to whoever needs it, unless the file has changed since. */
export class FileMemo {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly host: Host) {}

  /** Gives `undefined` for what is not a plain file: a pipe can be read only once. */
  readEarly<T>(path: string, read: Reader<T>): T | undefined {
    const status = this.host.status(path);
    if (status?.kind !== 'file') return undefined;
    const value = read(this.host, path);
    this.entries.set(path, { read, status, value });
    return value;
  }

  read<T>(path: string, read: Reader<T>): T {
    const entry = this.entries.get(path);
    const status = entry?.read === read ? this.host.status(path) : undefined;
    const holds = entry && status && STAMP.every((key) => status[key] === entry.status[key]);
    return holds ? (entry.value as T) : read(this.host, path);
  }
}
