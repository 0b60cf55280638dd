import { delimiter, resolve } from 'node:path';
import type { Host } from './host.js';

export function isExecutable(host: Host, path: string): boolean {
  const status = host.status(path);
  return status?.kind === 'file' && (status.mode & 0o111) !== 0;
}

/** Finds a program as a shell would. */
export function findOnPath(host: Host, name: string): string | undefined {
  const folders = name.includes('/') ? [''] : (host.env['PATH'] ?? '/usr/bin:/bin').split(delimiter);
  return folders.map((folder) => resolve(host.cwd, folder, name)).find((path) => isExecutable(host, path));
}
