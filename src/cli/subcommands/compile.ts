import { readArray } from '../../options/definition.js';
import { compile, type CompileRequest } from '../../runner/compile.js';
import { decimal, integer, type Subcommand } from '../subcommand.js';

interface Flags extends Pick<CompileRequest, 'clean' | 'jobs' | 'loadAverage' | 'verbose'> {
  readonly C: string;
  readonly ninjaArgs?: string;
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[targets...]', 'what to build, each as [PATH/]NAME[.SUFFIX][:TYPE]')
      .option('-C <folder>', 'the build folder', '.')
      .option('--clean', 'remove what has been built', false)
      .option(
        '-j, --jobs <count>',
        'how many steps run at once; 0 leaves it to Ninja, or with Rust is one for each processor',
        integer,
        0,
      )
      .option('-l, --load-average <load>', 'start no step while the load is higher; 0 for no limit', decimal, 0)
      .option('-v, --verbose', 'show each command', false)
      .option('--ninja-args <list>', "more arguments for Ninja, as a,b or ['a', 'b']")
      .option('--vs-args <list>', 'for a backend that kaon lacks; as in Meson, Ninja builds do not use it')
      .option('--xcode-args <list>', 'for a backend that kaon lacks; as in Meson, Ninja builds do not use it');
  },
  run: (context, flags, targets) =>
    compile(context, {
      ...flags,
      targets,
      buildDir: flags.C,
      ninjaArgs: readArray('ninja-args', flags.ninjaArgs ?? ''),
    }),
};
