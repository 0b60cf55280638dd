import { setFlagsFromString } from 'node:v8';
import { watchReads } from './change-watch.js';
import type { Host } from './host.js';

const BUILD_FILES_OF_A_LARGE_PROJECT = 24;

/** For a command that is over within a second or so. Inlining costs V8's optimiser more time than such a run wins back. */
export function tuneForShortRun(): void {
  setFlagsFromString('--no-turbo-inlining');
}

/**
 * The same host, which tunes V8 once the project proves large or its loops long: so much code then gets hot that the optimiser falls
 * behind. A small project is spared, as Node's own modules and workers load more slowly after a flag has been set.
 */
export function tuningForLargeProject(host: Host): Host {
  let count = 0;
  const watched = watchReads(host, (path) => {
    if (path.endsWith('/meson.build') && ++count === BUILD_FILES_OF_A_LARGE_PROJECT) tuneForShortRun();
  });
  return Object.assign(Object.create(watched) as Host, { noteBusyEvaluator: tuneForShortRun });
}
