import { BuildError, type Blame } from './diagnostic.js';

/** How deep anything may nest in a file that is not in Meson's language. Readers recurse, and this is far from the stack's end. */
export const MAX_DEPTH = 200;

/** `what` is a plural, as in `blocks`. */
export function assertDepth(depth: number, what: string, blame?: Blame): void {
  if (depth > MAX_DEPTH) throw new BuildError(`${what} are nested more than ${MAX_DEPTH} deep`, blame);
}
