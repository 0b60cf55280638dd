import type { Host } from '../host.js';

interface Earlier {
  readonly data: Uint8Array;
  readonly mode: number;
  readonly modifiedMs: number;
}

/** Writes into the build folder so that a run that fails can put everything back. */
export class Journal {
  /** Every file that this run has made, changed or not. */
  readonly paths = new Set<string>();
  /** Hears of each file before it changes. */
  onChange: ((path: string) => void) | undefined;
  private changes: (readonly [path: string, earlier: Earlier | undefined])[] = [];

  constructor(private readonly host: Host) {}

  /** Leaves a file with the same content alone, so that nothing that depends on it is rebuilt. */
  write(path: string, data: string | Uint8Array, mode?: number): void {
    this.paths.add(path);
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    const status = this.host.status(path);
    if (status?.size === bytes.length && (mode === undefined || mode === status.mode)) {
      const present = this.host.readFile(path);
      if (present && Buffer.compare(present, bytes) === 0) return;
    }
    this.protect(path);
    this.host.writeFile(path, bytes, { mode });
  }

  /** Remembers a file that something else, such as a command, is about to write. */
  protect(path: string): void {
    this.onChange?.(path);
    this.paths.add(path);
    const status = this.host.status(path);
    if (status && status.kind !== 'file') return;
    const data = status && this.host.readFile(path);
    this.changes.push([path, status && data && { data, mode: status.mode, modifiedMs: status.modifiedMs }]);
  }

  /** Gives a protected file its earlier date, if it has the same content again. An empty one means only its date. */
  keepDateIfSame(path: string): void {
    const earlier = this.changes.findLast(([changed]) => changed === path)?.[1];
    if (!earlier?.data.length || this.host.status(path)?.size !== earlier.data.length) return;
    const present = this.host.readFile(path);
    if (present && Buffer.compare(present, earlier.data) === 0) this.host.touch(path, earlier.modifiedMs);
  }

  remove(path: string): void {
    if (!this.host.status(path)) return;
    this.protect(path);
    this.host.remove(path);
  }

  /** Keeps a file as it is now, even if the run fails. */
  forget(path: string): void {
    this.changes = this.changes.filter(([changed]) => changed !== path);
  }

  /** Undoes each write, the last first. If that is cut short, the folder is as it was at some moment of the run. */
  rollBack(): void {
    for (const [path, earlier] of this.changes.splice(0).reverse()) {
      if (earlier) this.host.writeFile(path, earlier.data, earlier);
      else this.host.remove(path);
    }
  }
}
