// Paths that a build can hold, but that another program then misreads without saying why.

import { dirname, relative } from 'node:path';
import { createDiagnostic } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { isBuildTarget, type Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { lookForNinja } from '../host/ninja-program.js';

/** Ninja ends a path in a depfile at each of these, and has no escape for them. */
const UNREADABLE = /[*;<>^`|\t]/;
const UNREADABLE_BEFORE_1_13 = /[*;<>^`|\t"&'?]/;
/** The loader splits a search path at colons, and expands these names in it and in a library's name. */
const UNLOADABLE = /:(?=.*\/)|\$(ORIGIN|LIB|PLATFORM)\b|\$\{(ORIGIN|LIB|PLATFORM)\}/s;

function isOldNinja(host: Host): boolean {
  const ninja = lookForNinja(host);
  return ninja !== undefined && /^1\.(\d|1[0-2])\b/.test(host.run({ argv: [ninja, '--version'] }).stdout);
}

function warnOfUntrackedSource(host: Host, reporter: Reporter, { buildDir, targets }: Graph): void {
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

function warnOfUnloadableLibrary(reporter: Reporter, { targets }: Graph): void {
  for (const { id, kind, outputs, span } of targets) {
    const [library = ''] = outputs;
    if (kind !== 'shared_library' || !UNLOADABLE.test(library)) continue;
    for (const user of targets.filter(isBuildTarget)) {
      if (!user.linkWith.some(({ target }) => target === id)) continue;
      const path = relative(dirname(user.outputs[0] ?? ''), library);
      const [text] = UNLOADABLE.exec(path) ?? [];
      if (text === undefined) continue;
      const message = `the loader will not find '${path}' for '${user.name}'`;
      return reporter.report(createDiagnostic('warning', message, { span, notes: [`take '${text}' out of the path`] }));
    }
  }
}

/** Warns of the first path of each kind. */
export function warnOfAwkwardPaths(host: Host, reporter: Reporter, graph: Graph): void {
  warnOfUntrackedSource(host, reporter, graph);
  warnOfUnloadableLibrary(reporter, graph);
}
