import { join } from 'node:path';
import type { Host } from '../../host/host.js';

const HEADING = '# What the last install put in place, but for the work of install scripts.';

function logPath(buildDir: string): string {
  return join(buildDir, 'meson-logs/install-log.txt');
}

/** One path a line, in an order in which they can be removed. A path with a line break is written as JSON. */
export function writeInstallLog(host: Host, buildDir: string, paths: readonly string[]): void {
  const lines = paths.map((path) => (/[\r\n]/.test(path) ? JSON.stringify(path) : path));
  host.writeFile(logPath(buildDir), [HEADING, ...lines, ''].join('\n'));
}

/** Gives `undefined` when nothing was ever installed. */
export function readInstallLog(host: Host, buildDir: string): string[] | undefined {
  const bytes = host.readFile(logPath(buildDir));
  const lines = bytes && Buffer.from(bytes).toString().split('\n');
  return lines
    ?.map((line) => (/^"\/(?:[^"\\]|\\.)*"$/.test(line) ? (JSON.parse(line) as string) : line))
    .filter((path) => path.startsWith('/'));
}
