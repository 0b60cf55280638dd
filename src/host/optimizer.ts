import { setFlagsFromString } from 'node:v8';

/** For a command that is over within a second or so. Inlining costs V8's optimiser more time than such a run wins back. */
export function tuneForShortRun(): void {
  setFlagsFromString('--no-turbo-inlining');
}
