import { isAbsolute, resolve } from 'node:path';
import { isWithin } from '../../host/paths.js';
import type { Build } from '../build.js';

/** The folders of subprojects that a dependency's variables have handed out, as an installed package's would. */
export class SharedFolders {
  private readonly folders = new Set<string>();

  constructor(private readonly build: Build) {}

  /** Takes note of a variable's value, if it is such a folder. */
  offer(value: string): void {
    const { host, sourceDir, subprojectDir } = this.build;
    if (!isAbsolute(value)) return;
    const folder = resolve(value);
    const isInSubproject = folder.startsWith(`${resolve(sourceDir, subprojectDir)}/`);
    if (isInSubproject && host.status(folder)?.kind === 'directory') this.folders.add(folder);
  }

  /** Whether any project may name this file. The installed package must have it too. */
  holds(path: string): boolean {
    return (
      [...this.folders].some((folder) => isWithin(folder, path)) &&
      this.build.graph.install.some((rule) => 'source' in rule && isWithin(rule.source, path))
    );
  }
}
