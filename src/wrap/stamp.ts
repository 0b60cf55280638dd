import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { STAMP_FILE } from './tree.js';

const VERSION = 1;

/** What kaon wrote into a subproject's folder, and from what. */
export interface Stamp {
  /** The wrap's name. */
  readonly wrap: string;
  /** The folder's name. A folder with another is the user's copy. */
  readonly directory?: string;
  /** The digest of its recipe. */
  readonly recipe: string;
  /** The hashes that it gave for its archives. */
  readonly archives: readonly string[];
  /** For a clone: the wrap's address and revision, and the commit that they led to. */
  readonly git?: { readonly origin: string; readonly commit: string };
  /** The commits that came from upstream: those of tags and submodules too, which may be on no branch there. */
  readonly fetched: readonly string[];
  readonly files: ReadonlyMap<string, string>;
}

type Stored = Omit<Stamp, 'files'> & { readonly version: number; readonly files: Record<string, string> };

function parseStamp(text: string): Partial<Stored> | null {
  try {
    return JSON.parse(text) as Partial<Stored> | null;
  } catch {
    return null;
  }
}

/** Gives `undefined` for a folder that kaon did not fetch. */
export function readStamp(host: Host, folder: string): Stamp | undefined {
  const path = join(folder, STAMP_FILE);
  const bytes = host.readFile(path);
  if (!bytes) return undefined;
  const {
    version,
    wrap,
    directory,
    recipe,
    archives,
    git,
    fetched = [],
    files,
  } = parseStamp(Buffer.from(bytes).toString()) ?? {};
  const isId = (text: string): boolean => /^[0-9a-f]+$/.test(text);
  const isSound =
    Array.isArray(archives) &&
    Array.isArray(fetched) &&
    fetched.every(isId) &&
    (git === undefined || isId(git?.commit));
  if (version === VERSION && wrap && recipe && files && isSound) {
    return { wrap, directory, recipe, archives, git, fetched, files: new Map(Object.entries(files)) };
  }
  throw new BuildError(`'${path}' is damaged, or from another version of kaon`, {
    notes: ['remove it to keep the folder as it is, or remove the folder to have it fetched again'],
  });
}

export function writeStamp(host: Host, folder: string, stamp: Stamp): void {
  const stored: Stored = { version: VERSION, ...stamp, files: Object.fromEntries(stamp.files) };
  host.writeFile(join(folder, STAMP_FILE), `${JSON.stringify(stored, undefined, 1)}\n`);
  if (!stamp.git) return;
  const exclude = join(folder, '.git/info/exclude');
  const patterns = Buffer.from(host.readFile(exclude) ?? []).toString();
  if (!patterns.includes(STAMP_FILE)) host.writeFile(exclude, `${patterns}\n/${STAMP_FILE}\n`);
}
