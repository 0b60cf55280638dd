import manifest from '../../../package.json' with { type: 'json' };
import type { Subcommand } from '../subcommand.js';

export const subcommand: Subcommand = {
  define() {},
  run({ output }) {
    output.line(manifest.version);
    return 0;
  },
};
