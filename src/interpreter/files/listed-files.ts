import type { Host } from '../../host/host.js';
import type { Build } from '../build.js';

/** For the first few files of a folder, which may be a very large one, it is quicker to ask about each. */
const QUESTIONS_BEFORE_LISTING = 2;

/** Knows from one listing of a folder that many sources exist. */
export class ListedFiles {
  private readonly host: Host;
  /** The names of a folder's files, or else how often it has been asked about. */
  private readonly folders = new Map<string, ReadonlySet<string> | number>();

  constructor({ host }: Build) {
    this.host = host;
  }

  /** `false` says nothing: the file may be new, a link, or in a folder that has not been listed. */
  has(path: string): boolean {
    const slash = path.lastIndexOf('/');
    const folder = path.slice(0, slash) || '/';
    let known = this.folders.get(folder) ?? 0;
    if (typeof known === 'number') {
      known = known < QUESTIONS_BEFORE_LISTING ? known + 1 : new Set(this.host.listFiles?.(folder));
      this.folders.set(folder, known);
    }
    return typeof known !== 'number' && known.has(path.slice(slash + 1));
  }

  /** To be called after a command of the user's, which may have removed any file. */
  forget(): void {
    this.folders.clear();
  }
}
