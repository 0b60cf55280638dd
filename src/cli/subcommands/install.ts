import { install, type InstallOptions } from '../../runner/install/install.js';
import type { Subcommand } from '../subcommand.js';

type Flags = Omit<InstallOptions, 'buildDir' | 'tags' | 'skipSubprojects'> & {
  readonly C: string;
  readonly tags?: string;
  readonly skipSubprojects?: string | true;
};

/** An empty list counts as not given. */
function commaList(text: string): string[] | undefined {
  return text === '' ? undefined : text.split(',').map((item) => item.trim());
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .option('-C <dir>', 'the build folder', '.')
      .option('--no-rebuild', 'do not build first')
      .option('--only-changed', 'keep installed files that are not older than their sources')
      .option('-q, --quiet', 'do not list the files')
      .option('--destdir <dir>', 'a folder to put before every path, in place of DESTDIR')
      .option('-n, --dry-run', 'list the files, and install nothing')
      .option('--skip-subprojects [names]', 'leave out these subprojects, separated by commas, or all')
      .option('--tags <tags>', 'install only what has one of these tags, separated by commas')
      .option('--strip', 'strip executables and shared libraries');
  },
  run(context, { C: buildDir, tags = '', skipSubprojects = '', ...flags }) {
    return install(context, {
      ...flags,
      buildDir,
      tags: commaList(tags),
      skipSubprojects: commaList(skipSubprojects === true ? '*' : skipSubprojects),
    });
  },
};
