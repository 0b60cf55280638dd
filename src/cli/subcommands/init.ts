import { Option } from 'commander';
import { init, type InitRequest } from '../../runner/init/init.js';
import type { Subcommand } from '../subcommand.js';

type Flags = Omit<InitRequest, 'dir' | 'sources' | 'dependencies'> & { readonly C: string; readonly deps?: string };

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[sources...]', 'the source files (default: all in the folder, or a sample)')
      .option('-C <folder>', 'the folder of the project', '.')
      .option('-n, --name <name>', "the project's name (default: the folder's)")
      .option('-e, --executable <name>', "the target's name (default: the project's)")
      .option('-d, --deps <names>', 'the dependencies, with commas between')
      .option('-l, --language <language>', 'c or cpp (default: that of the sources, or c)')
      .addOption(new Option('--type <type>', 'what it builds').choices(['executable', 'library']).default('executable'))
      .option('--version <version>', "the project's version", '0.1')
      .option('-b, --build', 'set it up and build it', false)
      .option('--builddir <folder>', 'the build folder for --build', 'build')
      .option('-f, --force', 'replace files that are there', false);
  },
  run(context, flags, sources) {
    const dependencies = (flags.deps ?? '').split(',').map((name) => name.trim());
    return init(context, { ...flags, sources, dir: flags.C, dependencies: dependencies.filter(Boolean) });
  },
};
