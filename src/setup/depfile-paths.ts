import { relative } from 'node:path';
import { createDiagnostic } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { isBuildTarget, type Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { lookForNinja } from '../host/ninja-program.js';

/** Ninja ends a path in a depfile at each of these, and has no escape for them. */
const UNREADABLE = /[*;<>^`|\t]/;
const UNREADABLE_BEFORE_1_13 = /[*;<>^`|\t"&'?]/;

function isOldNinja(host: Host): boolean {
  const ninja = lookForNinja(host);
  return ninja !== undefined && /^1\.(\d|1[0-2])\b/.test(host.run({ argv: [ninja, '--version'] }).stdout);
}

/** Ninja says nothing when it misreads a path, and just compiles again. This tells the user why, once. */
export function warnOfUnreadablePaths(host: Host, reporter: Reporter, { buildDir, targets }: Graph): void {
  let pattern: RegExp | undefined;
  for (const { sources, span } of targets.filter(isBuildTarget)) {
    for (const source of sources) {
      if (source.kind === 'generated' || !UNREADABLE_BEFORE_1_13.test(source.path)) continue;
      pattern ??= isOldNinja(host) ? UNREADABLE_BEFORE_1_13 : UNREADABLE;
      const path = relative(buildDir, source.path);
      const [character] = pattern.exec(path) ?? [];
      if (character === undefined) continue;
      const message = `Ninja cannot track '${path}', so it will compile it at every build`;
      const notes = [
        `take ${JSON.stringify(character)} out of the path${UNREADABLE.test(character) ? '' : ', or use Ninja 1.13'}`,
      ];
      return reporter.report(createDiagnostic('warning', message, { span, notes }));
    }
  }
}
