import { resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { setProjectVersion } from '../../runner/dist/set-version.js';
import type { Subcommand } from '../subcommand.js';

/** The one form of Meson's `rewrite` that dist scripts need. The project's id is `/`, or `//` for MSYS shells. */
const SET_VERSION = /^kwargs set project \/\/? version$/;

export const subcommand: Subcommand<{ readonly sourcedir: string }> = {
  define(command) {
    command
      .argument('[words...]', 'kwargs set project / version VERSION')
      .option('-s, --sourcedir <dir>', "the project's folder", '.');
  },
  run({ host }, { sourcedir }, words) {
    const version = words.at(-1);
    if (version === undefined || !SET_VERSION.test(words.slice(0, -1).join(' '))) {
      throw new BuildError("of Meson's 'rewrite' command, kaon has only 'kwargs set project / version VERSION'");
    }
    setProjectVersion(host, resolve(host.cwd, sourcedir), version);
    return 0;
  },
};
