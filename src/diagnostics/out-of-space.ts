import { BuildError } from './diagnostic.js';

/** It goes by the words, which are the same whether kaon's own write has failed or that of a program that it ran. */
export function isOutOfSpace(error: unknown): boolean {
  return (
    error instanceof BuildError && /no space left|quota exceeded|file too large|file size limit/i.test(error.message)
  );
}
