import { Argument } from 'commander';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Subcommand } from '../subcommand.js';
import type { SubcommandEntry } from '../subcommands/index.js';
import { complete } from './complete.js';
import { SHELLS } from './shells.js';

/** The hidden subcommand that the shells call at each press of Tab. */
export function answering(table: Readonly<Record<string, SubcommandEntry>>): Subcommand {
  return {
    define(command) {
      command.addArgument(new Argument('<shell>').choices(Object.keys(SHELLS))).argument('[words...]');
    },
    async run({ host, output }, _flags, [shell, ...given]) {
      try {
        const answer = SHELLS[shell as keyof typeof SHELLS];
        output.line((await answer(given, (words, typed) => complete(host, table, words, typed))).join('\n'));
        return 0;
      } catch (error) {
        // A folder that is not set up has nothing to offer, and its error must not be taken for candidates.
        if (error instanceof BuildError) return 1;
        throw error;
      }
    },
  };
}
