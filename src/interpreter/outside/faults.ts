import { fileURLToPath } from 'node:url';
import { BuildError, pointSpan, type Span } from '../../diagnostics/diagnostic.js';

/** A frame of a stack, or the heading that Node puts above a syntax error. */
const PLACE = /^(?: +at (?:.*? \()?)?((?:file:\/\/)?\/.*?):(\d+)(?::(\d+)\)?)?$/gm;

/** What kaon has thrown into a module's code, and is no fault of the module when it comes out again. */
const ownErrors = new WeakSet<object>();

/** The first place in a stack that is not in kaon. */
function placeOf(error: unknown): Span | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, where = '', line, column = '1'] of stack.matchAll(PLACE)) {
    const file = where.startsWith('file:') ? fileURLToPath(where) : where;
    if (file !== import.meta.filename) return pointSpan(file, Number(line), Number(column) - 1);
  }
  return undefined;
}

/** Turns an exception of a module's code into an error. `what` is its subject, as in `greeter.greet()`. */
export function moduleFault(what: string, error: unknown, advice: readonly string[] = []): BuildError {
  const span = placeOf(error);
  const [summary] = String(error).split('\n');
  const notes = [...(span ? [{ message: 'the exception comes from here', span }] : []), ...advice];
  return new BuildError(`${what} failed with ${summary}`, { notes });
}

/** Runs a module's code. */
export function inModule<T>(what: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof BuildError || ownErrors.has(error as object) ? error : moduleFault(what, error);
  }
}

/** Runs kaon's code for a module. */
export function inKaon<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (typeof error === 'object' && error !== null) ownErrors.add(error);
    throw error;
  }
}
