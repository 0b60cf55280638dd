import { isWithin } from '../../host/paths.js';

/** The source folders that a dependency's variables have handed out. Any project may name the files in them. */
export class SharedFolders {
  private readonly folders = new Set<string>();

  add(folder: string): void {
    this.folders.add(folder);
  }

  holds(path: string): boolean {
    return [...this.folders].some((folder) => isWithin(folder, path));
  }
}
