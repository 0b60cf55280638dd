import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { isWithin } from '../host/paths.js';

/** Folders that leave the prefix when it is one of the system's own. They may be absolute inside it, too. */
const SYSTEM_FOLDERS: Readonly<Record<string, ReadonlyMap<string, string>>> = {
  sysconfdir: new Map([['/usr', '/etc']]),
  localstatedir: new Map([
    ['/usr', '/var'],
    ['/usr/local', '/var/local'],
  ]),
  sharedstatedir: new Map([
    ['/usr', '/var/lib'],
    ['/usr/local', '/var/local/lib'],
  ]),
};

export function defaultUnderPrefix(name: string, prefix: string): string | undefined {
  return Object.hasOwn(SYSTEM_FOLDERS, name) ? SYSTEM_FOLDERS[name]?.get(prefix) : undefined;
}

export function readPrefix(text: string, home: string | undefined): string {
  const prefix = home === undefined ? text : text.replace(/^~(?=\/|$)/, () => home);
  if (!prefix.startsWith('/')) throw new BuildError(`the option 'prefix' must be an absolute path, not '${text}'`);
  return prefix.length > 1 ? prefix.replace(/\/$/, '') : prefix;
}

/** Drops needless slashes and dots. */
export function tidyPath(text: string): string {
  const parts = text.split('/').filter((part) => part !== '' && part !== '.');
  return text && ((text.startsWith('/') ? '/' : '') + parts.join('/') || '.');
}

/** Makes a folder that lies inside the prefix relative to it. */
export function readDirectory(name: string, text: string, prefix: string): string {
  const path = tidyPath(text);
  if (name in SYSTEM_FOLDERS || !isWithin(prefix, path)) return path;
  return path.slice(prefix.length).replace(/^\//, '') || '.';
}

function multiarchTriplet(host: Host): string | undefined {
  if (!host.status('/etc/debian_version')) return undefined;
  // dpkg-architecture is a Perl script, and slow to start.
  const usual = host.env['DEB_HOST_MULTIARCH'] ?? `${host.platform.cpu}-linux-gnu`;
  if (host.status(`/usr/lib/${usual}`)) return usual;
  const { status, stdout } = host.run({ argv: ['dpkg-architecture', '-qDEB_HOST_MULTIARCH'] });
  return status === 0 ? stdout.trim() : undefined;
}

/** Where this system keeps its libraries. */
export function systemLibdir(host: Host): string {
  const triplet = multiarchTriplet(host);
  if (triplet) return `lib/${triplet}`;
  return host.status('/usr/lib64', { followLinks: false })?.kind === 'directory' ? 'lib64' : 'lib';
}
