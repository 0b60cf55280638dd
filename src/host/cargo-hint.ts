import { existsSync } from 'node:fs';

/** A guess from the command line alone, for start-up to get ready by: whether it sets up a Cargo project. */
export function isCargoSetup([subcommand, ...words]: readonly string[]): boolean {
  return subcommand === 'setup' && ['.', ...words].some((word) => existsSync(`${word}/Cargo.lock`));
}
