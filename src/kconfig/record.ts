import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import type { RootFile } from './parsing/parse.js';

const VERSION = 1;

/** What a `.config` in a build folder is made from. */
export interface Recipe {
  readonly roots: readonly RootFile[];
  readonly fragments: readonly string[];
  /** What the tree gets on top of the host's environment. */
  readonly env: Readonly<Record<string, string>>;
  readonly prefix: string;
}

/** What is kept beside a `.config`, to tell a user's edits from kaon's own writing. */
export interface FolderRecord extends Recipe {
  /** What the tree read of the host's environment. A later command may be started without it. */
  readonly inherited?: Readonly<Record<string, string>>;
  /** What the fragments set, as lines. */
  readonly asked: readonly string[];
  /** The `.config` that kaon last wrote. */
  readonly written: string;
  /** Whether that one held edits. */
  readonly hasEdits: boolean;
  /** Options that appeared later and took their defaults. `oldconfig` asks about them. */
  readonly unanswered: readonly string[];
}

export function recordPath(folder: string): string {
  return join(folder, 'kaon-kconfig.json');
}

export function serializeRecord(record: FolderRecord): string {
  return `${JSON.stringify({ ...record, version: VERSION })}\n`;
}

/** The record for the moment in which `.config` is replaced: `next` holds once the file has its text. */
export function serializeChange(present: FolderRecord | undefined, next: FolderRecord): string {
  return `${JSON.stringify({ ...present, version: VERSION, next: { ...next, version: VERSION } })}\n`;
}

type Stored = Partial<FolderRecord & { version: number; next: Stored }> | null;

function isRecord(data: Stored): data is FolderRecord {
  const lists = [data?.roots, data?.fragments, data?.asked, data?.unanswered];
  return data?.version === VERSION && lists.every(Array.isArray) && typeof data.written === 'string';
}

export function readRecord(host: Host, folder: string): FolderRecord | undefined {
  const bytes = host.readFile(recordPath(folder));
  if (!bytes) return undefined;
  try {
    const { next = null, ...data } = JSON.parse(new TextDecoder().decode(bytes)) as NonNullable<Stored>;
    const isChanging = isRecord(next);
    if (isChanging && new TextDecoder().decode(host.readFile(join(folder, '.config'))) === next.written) return next;
    if (isRecord(data)) return data;
    if (isChanging) return undefined;
  } catch {
    // Text that is not JSON is damaged in the same way.
  }
  throw new BuildError(`'${recordPath(folder)}' is damaged, or from another version of kaon`, {
    notes: ['remove it, and configure again; the .config beside it is kept'],
  });
}
