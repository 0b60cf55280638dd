import type { Subcommand } from '../subcommand.js';

export interface SubcommandEntry {
  /** Its line in the help. One without it is for kaon's own use. */
  readonly summary?: string;
  /** It works on the build folder that `-C` names, whose setup must first be finished. */
  readonly needsSetup?: boolean;
  /** Only the subcommand that runs is loaded. */
  readonly load: () => Promise<{ readonly subcommand: Subcommand }>;
}

export const SUBCOMMANDS: Readonly<Record<string, SubcommandEntry>> = {
  setup: { summary: 'set up a build folder', load: () => import('./setup.js') },
  check: { summary: 'find mistakes in the build files, with nothing run', load: () => import('./check.js') },
  configure: { summary: "list or change a build folder's options", load: () => import('./configure.js') },
  compile: { summary: 'build a project', needsSetup: true, load: () => import('./compile.js') },
  test: { summary: "run a project's tests or benchmarks", needsSetup: true, load: () => import('./test.js') },
  install: { summary: 'install a project', needsSetup: true, load: () => import('./install.js') },
  uninstall: {
    summary: 'remove what the last install put in place',
    needsSetup: true,
    load: () => import('./uninstall.js'),
  },
  dist: { summary: 'make a source archive', needsSetup: true, load: () => import('./dist.js') },
  introspect: { summary: 'describe a project as JSON', load: () => import('./introspect.js') },
  graph: { summary: 'export the build graph as JSON, DOT or HTML', load: () => import('./graph.js') },
  rewrite: { load: () => import('./rewrite.js') },
  'serve-configure': { load: () => import('./serve-configure.js') },
  devenv: {
    summary: 'run a command against the build folder, as if installed',
    needsSetup: true,
    load: () => import('./devenv.js'),
  },
  init: { summary: 'start a new C or C++ project', load: () => import('./init.js') },
  kconfig: { summary: 'update or explain a Kconfig configuration', load: () => import('./kconfig.js') },
  wrap: { summary: 'find, install and check wraps', load: () => import('./wrap.js') },
  subprojects: { summary: 'fetch, update or remove subprojects', load: () => import('./subprojects.js') },
  vendor: { summary: 'copy wraps and crates into the project, to build offline', load: () => import('./vendor.js') },
  audit: { summary: 'match the pinned packages against advisories', load: () => import('./audit.js') },
  cache: { summary: 'describe or empty the cache of compiler checks', load: () => import('./cache.js') },
  cases: { summary: 'run folders of test-case projects', load: () => import('./cases.js') },
  reference: { summary: "print the manual of a module file's modules", load: () => import('./reference.js') },
  completion: { summary: 'print the completion script of a shell', load: () => import('./completion.js') },
  __complete: { load: async () => ({ subcommand: (await import('../completion/answer.js')).answering(SUBCOMMANDS) }) },
  version: { summary: "print kaon's own version", load: () => import('./version.js') },
};

/** Meson's subcommands that kaon does not have. */
export const UNSUPPORTED_SUBCOMMANDS: readonly string[] = [
  'env2mfile',
  'reprotest',
  'format',
  'fmt',
  'runpython',
  'unstable-coredata',
];
