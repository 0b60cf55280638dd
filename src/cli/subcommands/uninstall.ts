import { uninstall } from '../../runner/install/uninstall.js';
import type { Subcommand } from '../subcommand.js';

export const subcommand: Subcommand<{ readonly C: string }> = {
  define(command) {
    command.option('-C <dir>', 'the build folder', '.');
  },
  run: (context, { C: buildDir }) => uninstall(context, buildDir),
};
