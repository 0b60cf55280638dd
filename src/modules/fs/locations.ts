import { relative } from 'node:path';
import {
  decodeText,
  FileObject,
  isWithin,
  joinPaths,
  type Host,
  type ModuleContext,
  type PathValue,
} from '../../interpreter/module-api.js';

function homeOf(host: Host, user: string): string | undefined {
  if (user === '' && host.env['HOME'] !== undefined) return host.env['HOME'];
  const accounts = host.readFile('/etc/passwd');
  const rows = (accounts ? decodeText(accounts, '/etc/passwd') : '').split('\n').map((line) => line.split(':'));
  return rows.find(([name]) => name === (user || host.env['USER']))?.[5];
}

/** Replaces a leading `~` or `~user` with that home folder, if it is known. */
export function expandUser(host: Host, path: string): string {
  const [, user, rest] = /^~([^/]*)([^]*)$/.exec(path) ?? [];
  const home = user === undefined ? undefined : homeOf(host, user);
  return home === undefined ? path : home.replace(/\/+$/, '') + rest || '/';
}

/** A string is taken from the current source folder. A target stands for its first output. */
export function absolutePath({ host, sourceDir }: ModuleContext, value: PathValue): string {
  if (typeof value === 'string') return joinPaths(sourceDir, expandUser(host, value));
  return value instanceof FileObject ? value.path : (value.outputs[0]?.path ?? '');
}

/** A string as it is. A file or a target is named from the root of its tree. */
export function writtenPath(project: ModuleContext, value: PathValue): string {
  if (typeof value === 'string') return value;
  const isSource = value instanceof FileObject && !value.built;
  if (isSource && isWithin(project.sourceRoot, value.spelling))
    return value.spelling.slice(project.sourceRoot.length + 1);
  const path = absolutePath(project, value);
  const fromRoot = relative(isSource ? project.sourceRoot : project.buildRoot, path);
  return fromRoot.startsWith('../') ? path : fromRoot;
}
