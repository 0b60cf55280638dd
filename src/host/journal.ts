import type { Host } from './host.js';

interface Earlier {
  readonly data: Uint8Array;
  readonly mode: number;
  readonly modifiedMs: number;
}

/** Writes into the build folder so that a run that fails can put everything back. */
export class Journal {
  /** Every file that this run has made, changed or not. */
  readonly paths = new Set<string>();
  private readonly earlier = new Map<string, Earlier | undefined>();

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
    this.paths.add(path);
    if (this.earlier.has(path)) return;
    const status = this.host.status(path);
    if (status && status.kind !== 'file') return;
    const data = status && this.host.readFile(path);
    this.earlier.set(path, status && data && { data, mode: status.mode, modifiedMs: status.modifiedMs });
  }

  rollBack(): void {
    for (const [path, earlier] of this.earlier) {
      if (earlier) this.host.writeFile(path, earlier.data, earlier);
      else this.host.remove(path);
    }
    this.earlier.clear();
  }
}
