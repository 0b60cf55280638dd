import { Option } from 'commander';
import { devenv, type DevenvRequest } from '../../runner/devenv/devenv.js';
import { DUMP_FORMATS } from '../../runner/devenv/variables.js';
import type { Subcommand } from '../subcommand.js';

type Flags = Omit<DevenvRequest, 'buildDir' | 'command'> & { readonly C: string };

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[command...]', 'what to run (default: your shell)')
      .passThroughOptions()
      .option('-C <folder>', 'the build folder', '.')
      .option('-w, --workdir <folder>', 'where the command runs (default: the build folder)')
      .option('--dump [file]', 'print the variables, or write them to a file, and run nothing')
      .addOption(new Option('--dump-format <format>', 'the syntax for --dump').choices(DUMP_FORMATS).default('export'));
  },
  run: (context, flags, command) => devenv(context, { ...flags, command, buildDir: flags.C }),
};
