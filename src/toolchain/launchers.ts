// Programs that run a compile elsewhere, or answer it from a cache. They are kept apart from the compiler's own command,
// which is all that checks and links use.

import { basename, delimiter, resolve } from 'node:path';
import type { Host } from '../host/host.js';
import { findOnPath, isExecutable } from '../host/search-path.js';

/** The caches that are used unasked, best first. */
const CACHES = ['sccache', 'ccache'];
/** In the order that they are chained in: a cache is asked before another machine is. */
const LAUNCHERS = [...CACHES, 'distcc', 'icecc'];

export interface Launched {
  readonly launcher: readonly string[];
  readonly command: readonly string[];
}

function rank(program: string): number {
  return LAUNCHERS.indexOf(basename(program));
}

/** Takes the launchers off the front of a command. A launcher only saves time, so one that is missing is left out. */
export function splitLaunchers(host: Host, words: readonly string[]): Launched {
  const count = [...words, ''].findIndex((word) => rank(word) < 0);
  const launcher = words.slice(0, count).flatMap((name) => findOnPath(host, name) ?? []);
  return { launcher, command: words.slice(count) };
}

/**
 * A masquerade folder holds links to a launcher that are named like compilers; the launcher runs the next program of
 * that name on `PATH`. This spells that out. It gives no command if there is no such program.
 */
export function unmask(host: Host, launched: Launched): Launched {
  const [program = '', ...args] = launched.command;
  const first = findOnPath(host, program);
  if (first === undefined || rank(host.realPath(first)) < 0) return launched;
  const others = (host.env['PATH'] ?? '').split(delimiter).map((dir) => resolve(host.cwd, dir, basename(program)));
  const paths = [first, ...others.filter((path) => isExecutable(host, path))];
  const count = paths.findIndex((path) => rank(host.realPath(path)) < 0);
  const masked = paths.slice(0, Math.max(count, 0)).map((path) => host.realPath(path));
  const chain = new Map([...masked, ...launched.launcher].map((path) => [rank(path), path]));
  const launcher = [...chain.values()].sort((a, b) => rank(a) - rank(b));
  return { launcher, command: count < 0 ? [] : [paths[count] ?? '', ...args] };
}

export function defaultCache(host: Host): string[] {
  return CACHES.flatMap((cache) => findOnPath(host, cache) ?? []).slice(0, 1);
}
