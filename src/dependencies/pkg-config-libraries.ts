import { dirname, join, resolve } from 'node:path';
import { readText } from '../host/text.js';
import { C_RUNTIME_LIBRARIES } from '../toolchain/argument-list.js';
import { libraryDirs } from '../toolchain/checks/libraries.js';
import type { Search } from './finder.js';
import { libraryFile } from './libraries.js';
import type { System } from './system.js';

/** Joins `-l foo` and `-L dir` into one word each. */
function joinSplitFlags(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    const last = joined.at(-1);
    if (last === '-l' || last === '-L') joined[joined.length - 1] = last + word;
    else joined.push(word);
  }
  return joined;
}

function sharedDepth(a: string, b: string): number {
  const [left, right] = [a.split('/'), b.split('/')];
  const differing = left.findIndex((part, index) => part !== right[index]);
  return differing < 0 ? left.length : differing;
}

/** pkg-config mixes the `-L` of several packages, so put them back in the order of the `.pc` folders nearest to them. */
function inSearchOrder(folders: readonly string[], pkgConfigPath: readonly string[]): string[] {
  const rank = (folder: string): [depth: number, position: number] => {
    const depths = pkgConfigPath.map((path) => sharedDepth(folder, path));
    const depth = Math.max(...depths);
    return [depth, depths.indexOf(depth)];
  };
  if (pkgConfigPath.length === 0) return [...folders];
  return folders.toSorted((a, b) => rank(a)[1] - rank(b)[1] || rank(b)[0] - rank(a)[0]);
}

/** The shared library that a libtool archive stands for. */
function libtoolLibrary(system: System, archive: string): string | undefined {
  const name = /^dlname='(.+)'$/m.exec(readText(system.host, resolve(system.host.cwd, archive)) ?? '')?.[1];
  if (name === undefined) return undefined;
  return [join(dirname(archive), name), join(dirname(archive), '.libs', name)].find((path) => system.isFile(path));
}

/**
 * Turns `-L` and `-l` into the paths of libraries. A `-L` would apply to every library of the target, and so could
 * pick the wrong copy of another dependency.
 */
export function resolveLinkArgs(search: Search, words: readonly string[]): string[] {
  const { system, request } = search;
  const args = joinSplitFlags(words);
  const prober = system.prober(request.language);
  if (!prober) return args;
  const named = new Set(
    args.filter((arg) => arg.startsWith('-L')).map((arg) => resolve(system.host.cwd, arg.slice(2))),
  );
  const usual = named.size > 0 || request.static ? libraryDirs(prober) : [];
  const usualReal = new Set(usual.map((folder) => system.host.realPath(folder)));
  const own = inSearchOrder(
    [...named].filter((folder) => !usualReal.has(system.host.realPath(folder))),
    system.listOption('pkg_config_path'),
  );
  const folders = [...new Set([...own, ...named, ...usual])];

  const locate = (arg: string): string | undefined => {
    if (!arg.startsWith('-l:')) return libraryFile(system, arg.slice(2), folders, request.static);
    return folders.map((folder) => join(folder, arg.slice(3))).find((path) => system.isFile(path));
  };
  const seen = new Set<string>();
  const resolved: string[] = [];
  let needsFolders = false;
  for (const arg of args) {
    if (arg.startsWith('-L') || seen.has(arg)) continue;
    if (!arg.startsWith('-l')) {
      resolved.push((arg.endsWith('.la') && libtoolLibrary(system, arg)) || arg);
      if (arg === '-pthread') seen.add(arg);
      continue;
    }
    seen.add(arg);
    const path = C_RUNTIME_LIBRARIES.has(arg.slice(2)) ? arg : locate(arg);
    resolved.push(path ?? arg);
    needsFolders ||= path === undefined;
    if (path === undefined && request.static) {
      search.warn(`'${request.name}' has no static library for ${arg}, so it may be linked dynamically`);
    }
  }
  return needsFolders ? [...own.map((folder) => `-L${folder}`), ...resolved] : resolved;
}
