import { join } from 'node:path';
import type { Host } from '../host/host.js';
import { PRIVATE_DIR } from '../host/paths.js';

export const IGNORE_FILES: Readonly<Record<string, string>> = {
  '.gitignore': '*\n',
  '.hgignore': 'syntax: glob\n**/*\n',
};

/** What `Host.writeFile` leaves when it is killed. */
const TEMPORARY = /^\.kaon-[\d-]+\.tmp$/;

/** Whether a folder is empty, but for what a setup makes first. */
export function isUnused(host: Host, buildDir: string): boolean {
  const isOwnIgnoreFile = (name: string): boolean =>
    Object.hasOwn(IGNORE_FILES, name) &&
    new TextDecoder().decode(host.readFile(join(buildDir, name))) === IGNORE_FILES[name];
  return host.list(buildDir).every((name) => name === PRIVATE_DIR || TEMPORARY.test(name) || isOwnIgnoreFile(name));
}

/** Whether it has the ignore files that kaon and Meson write in an empty folder. Meson's begin with a comment. */
export function wasOnceUnused(host: Host, buildDir: string): boolean {
  return Object.entries(IGNORE_FILES).every(([name, text]) => {
    const path = join(buildDir, name);
    if (host.status(path)?.kind !== 'file') return false;
    const patterns = new TextDecoder().decode(host.readFile(path)).replace(/^#.*/, '');
    return patterns.trim() === text.trim();
  });
}

/** Hides a folder from version control, unless it has files of the user's. */
export function ignoreIfUnused(host: Host, buildDir: string): void {
  if (!isUnused(host, buildDir)) return;
  for (const [name, text] of Object.entries(IGNORE_FILES)) host.writeFile(join(buildDir, name), text);
}

/** Removes the half-written files that a killed setup has left beside these. */
export function removeTemporaries(host: Host, folders: Iterable<string>): void {
  for (const folder of new Set(folders)) {
    for (const name of host.list(folder)) if (TEMPORARY.test(name)) host.remove(join(folder, name));
  }
}
