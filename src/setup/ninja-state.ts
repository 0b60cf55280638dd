import { join } from 'node:path';
import { NINJA_FILE } from '../backend/ninja.js';
import { createDiagnostic, pointSpan } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { lookForNinja } from '../host/ninja-program.js';
import { warnOfAwkwardPaths } from './awkward-paths.js';
import { SETTINGS_FILE } from './build-folder.js';

/** The clocks of a file server and its client may differ by this much without harm. */
const HARMLESS_SKEW_MS = 2000;

interface Dated {
  readonly path: string;
  readonly time: number;
}

function timeOf(host: Host, path: string): number {
  return host.status(path)?.modifiedMs ?? 0;
}

function newestInput(host: Host, { buildDir, buildFiles, listedFolders }: Graph): Dated {
  return [SETTINGS_FILE.path(buildDir), ...buildFiles, ...listedFolders]
    .map((path) => ({ path, time: timeOf(host, path) }))
    .reduce((a, b) => (b.time > a.time ? b : a));
}

/** Makes Ninja's file newer than all that it is made from, even a file that is dated in the future. */
function renew(host: Host, reporter: Reporter, path: string, newest: Dated): void {
  host.touch(path);
  const skew = newest.time - timeOf(host, path);
  if (skew > 0) host.touch(path, newest.time + 1);
  if (skew < HARMLESS_SKEW_MS) return;
  reporter.report(
    createDiagnostic('warning', 'this file is dated in the future, so until then a build notices no changed setting', {
      span: pointSpan(newest.path, 1),
      notes: ["touch it, and run 'kaon setup --reconfigure'"],
    }),
  );
}

/**
 * Tells Ninja that its file is up to date, and has it remove what it built for rules that are gone. A file that is up
 * to date and older than `settledBeforeMs` has been through this already.
 */
export function settleNinjaState(host: Host, reporter: Reporter, graph: Graph, settledBeforeMs = 0): void {
  warnOfAwkwardPaths(host, reporter, graph);
  const path = join(graph.buildDir, NINJA_FILE);
  const [time, newest] = [timeOf(host, path), newestInput(host, graph)];
  if (newest.time <= time && time < settledBeforeMs) return;
  const hasBeenBuilt = host.status(join(graph.buildDir, '.ninja_log')) !== undefined;
  renew(host, reporter, path, newest);
  const ninja = hasBeenBuilt ? lookForNinja(host) : undefined;
  if (ninja === undefined) return;
  // Neither is needed for a build, so a program that lacks these tools may fail.
  host.run({ argv: [ninja, '-t', 'restat', NINJA_FILE], cwd: graph.buildDir });
  host.run({ argv: [ninja, '-t', 'cleandead'], cwd: graph.buildDir });
}
