import { dist, type DistOptions } from '../../runner/dist/dist.js';
import { integer, type Subcommand } from '../subcommand.js';

type Flags = Omit<DistOptions, 'buildDir' | 'formats'> & { readonly C: string; readonly formats: string };

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .option('-C <dir>', 'the build folder', '.')
      .option('--formats <formats>', 'any of xztar, bztar, gztar and zip, separated by commas', 'xztar')
      .option('--allow-dirty', 'go on although there are uncommitted changes')
      .option('--include-subprojects', 'add the subprojects that this build uses')
      .option('--no-tests', 'do not build, test and install the archive')
      .option('-j, --num-processes <count>', 'how many processes that check runs at once', integer);
  },
  run: (context, { C: buildDir, formats, ...flags }) =>
    dist(context, { ...flags, buildDir, formats: formats.split(',') }),
};
