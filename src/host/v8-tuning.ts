import { setFlagsFromString } from 'node:v8';
import { watchReads } from './change-watch.js';
import type { Host } from './host.js';

const BUILD_FILES_OF_A_LARGE_PROJECT = 24;
const MANIFESTS_OF_A_LARGE_WORKSPACE = 24;
/** V8's own limit on the size of a function that it optimises. */
const USUAL_BYTECODE_LIMIT = 61440;

/** These passes cost V8's optimiser more time than a short run wins back. */
const COSTLY_PASSES = [
  'inline-array-builtins',
  'escape',
  'load-elimination',
  'store-elimination',
  'loop-peeling',
  'loop-variable',
  'splitting',
  'move-optimization',
];
/** They were measured on this V8 alone, and another complains of a flag that it lacks. */
const NODE_20_FLAGS = [...COSTLY_PASSES.map((pass) => `--no-turbo-${pass}`), '--heap-growing-percent=300'];

/** For a command that is over within a second or so. */
export function tuneForShortRun(): void {
  setFlagsFromString('--no-turbo-inlining');
  if (process.versions.v8.startsWith('11.')) for (const flag of NODE_20_FLAGS) setFlagsFromString(flag);
  setFlagsFromString(`--max-optimized-bytecode-size=${USUAL_BYTECODE_LIMIT}`);
}

/**
 * Crates make much code warm and none hot, so the optimiser would only take a processor away from rustc. Nor is there
 * enough garbage to be worth a full collection before the heap needs one.
 */
function tuneForCrates(): void {
  setFlagsFromString('--max-optimized-bytecode-size=0');
  setFlagsFromString('--no-incremental-marking');
}

/**
 * The same host, which tunes V8 once the project proves large or its loops long: so much code then gets hot that the optimiser falls
 * behind. A small project is spared, as Node's own modules load more slowly after a flag has been set.
 */
export function tuningForLargeProject(host: Host): Host {
  let [buildFiles, manifests, isTuned] = [0, 0, false];
  const tune = (): void => {
    isTuned = true;
    tuneForShortRun();
  };
  const watched = watchReads(host, (path) => {
    if (path.endsWith('/meson.build') && ++buildFiles === BUILD_FILES_OF_A_LARGE_PROJECT) tune();
    if (path.endsWith('/Cargo.toml') && ++manifests === MANIFESTS_OF_A_LARGE_WORKSPACE && !isTuned) tuneForCrates();
  });
  return Object.assign(Object.create(watched) as Host, { noteBusyEvaluator: tune });
}
