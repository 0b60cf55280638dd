import { join } from 'node:path';
import { NINJA_FILE } from '../backend/ninja.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { lookForNinja } from '../host/ninja-program.js';
import { SETTINGS_FILE } from './build-folder.js';

/** Makes Ninja's file newer than all that it is made from, even a file that is dated in the future. */
function renew(host: Host, { buildDir, buildFiles }: Graph, hasBeenBuilt: boolean): void {
  const timeOf = (path: string): number => host.status(path)?.modifiedMs ?? 0;
  const path = join(buildDir, NINJA_FILE);
  const newest = [...buildFiles, SETTINGS_FILE.path(buildDir)].reduce((time, file) => Math.max(time, timeOf(file)), 0);
  // A Ninja that has started this setup must see a new file, so that it also reads its logs again.
  if (hasBeenBuilt) host.touch(path);
  if (timeOf(path) < newest) host.touch(path, newest + 1);
}

/** Tells Ninja that its file is up to date, and has it remove what it built for rules that are gone. */
export function settleNinjaState(host: Host, graph: Graph): void {
  const hasBeenBuilt = host.status(join(graph.buildDir, '.ninja_log')) !== undefined;
  renew(host, graph, hasBeenBuilt);
  const ninja = hasBeenBuilt ? lookForNinja(host) : undefined;
  if (ninja === undefined) return;
  // Neither is needed for a build, so a program that lacks these tools may fail.
  host.run({ argv: [ninja, '-t', 'restat', NINJA_FILE], cwd: graph.buildDir });
  host.run({ argv: [ninja, '-t', 'cleandead'], cwd: graph.buildDir });
}
