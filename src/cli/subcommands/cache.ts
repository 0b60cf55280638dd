import { Argument } from 'commander';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { CACHE_LIMIT, cacheFolder, CacheStore } from '../../toolchain/cache/store.js';
import type { Subcommand } from '../subcommand.js';

function mebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

export const subcommand: Subcommand = {
  define(command) {
    command.addArgument(new Argument('<action>', 'describe the cache, or empty it').choices(['info', 'clear']));
  },

  run({ host, output }, _flags, [action]) {
    const folder = cacheFolder(host);
    if (folder === undefined) {
      throw new BuildError('there is no folder for the check cache', {
        notes: ['set XDG_CACHE_HOME or HOME to an absolute path'],
      });
    }
    const store = new CacheStore(host, folder);
    if (action === 'clear') {
      store.clear();
      output.line(`Cleared the check cache in ${folder}`);
      return 0;
    }
    const { answers, bytes } = store.measure();
    output.line(`Folder: ${folder}`);
    output.line(`Answers: ${answers}`);
    output.line(`Size: ${mebibytes(bytes)} of at most ${mebibytes(CACHE_LIMIT)}`);
    return 0;
  },
};
