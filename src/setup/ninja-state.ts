import { join } from 'node:path';
import { NINJA_FILE } from '../backend/ninja.js';
import { createDiagnostic, pointSpan } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { lookForNinja } from '../host/ninja-program.js';
import { SETTINGS_FILE } from './build-folder.js';

/** The clocks of a file server and its client may differ by this much without harm. */
const HARMLESS_SKEW_MS = 2000;

/** Makes Ninja's file newer than all that it is made from, even a file that is dated in the future. */
function renew(host: Host, reporter: Reporter, graph: Graph, hasBeenBuilt: boolean): void {
  const { buildDir, buildFiles, listedFolders } = graph;
  const timeOf = (path: string): number => host.status(path)?.modifiedMs ?? 0;
  const path = join(buildDir, NINJA_FILE);
  const newest = [...buildFiles, ...listedFolders].reduce(
    (a, b) => (timeOf(b) > timeOf(a) ? b : a),
    SETTINGS_FILE.path(buildDir),
  );
  // A Ninja that has started this setup must see a new file, so that it also reads its logs again.
  if (hasBeenBuilt || timeOf(path) < timeOf(newest)) host.touch(path);
  const skew = timeOf(newest) - timeOf(path);
  if (skew > 0) host.touch(path, timeOf(newest) + 1);
  if (skew < HARMLESS_SKEW_MS) return;
  reporter.report(
    createDiagnostic('warning', 'this file is dated in the future, so until then a build notices no changed setting', {
      span: pointSpan(newest, 1),
      notes: ["touch it, and run 'kaon setup --reconfigure'"],
    }),
  );
}

/** Tells Ninja that its file is up to date, and has it remove what it built for rules that are gone. */
export function settleNinjaState(host: Host, reporter: Reporter, graph: Graph): void {
  const hasBeenBuilt = host.status(join(graph.buildDir, '.ninja_log')) !== undefined;
  renew(host, reporter, graph, hasBeenBuilt);
  const ninja = hasBeenBuilt ? lookForNinja(host) : undefined;
  if (ninja === undefined) return;
  // Neither is needed for a build, so a program that lacks these tools may fail.
  host.run({ argv: [ninja, '-t', 'restat', NINJA_FILE], cwd: graph.buildDir });
  host.run({ argv: [ninja, '-t', 'cleandead'], cwd: graph.buildDir });
}
