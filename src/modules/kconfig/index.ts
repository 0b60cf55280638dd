import { basename, dirname, join, resolve } from 'node:path';
import {
  bool,
  BuildError,
  dictOf,
  didYouMean,
  file,
  loadKconfig,
  many,
  Module,
  oneOf,
  parseKconfig,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type FileObject,
  type KconfigValues,
  type ModuleDefinition,
} from '../../interpreter/module-api.js';
import { KconfigConfiguration } from './configuration.js';

const path = oneOf(str, file);
const prefix = str
  .check((text) => (/^\w*$/.test(text) ? undefined : "must have only letters, digits and '_'"))
  .default('CONFIG_')
  .doc('What the name of every symbol starts with, outside the Kconfig files. The default is `CONFIG_`.');

const PARSE = signature({
  doc: 'Reads a Kconfig tree, merges the fragments, gives the other symbols their defaults, and writes `.config` in the current build folder. It also declares the targets `menuconfig`, `oldconfig` and `savedefconfig`.',
  positional: { file: path },
  keywords: {
    config: many(path).doc(
      "Fragments, of which later ones win. A name is looked for in the current source folder, and then at the main project's root. An empty one is skipped.",
    ),
    env: dictOf(str)
      .default(new Map())
      .doc('Variables for macros and `$(shell,…)`, on top of the environment of the setup.'),
    prefix,
    strict: bool
      .default(false)
      .doc('Whether a line of a fragment that does not take effect is an error, not a warning.'),
    shared: bool
      .default(false)
      .doc(
        "In a subproject whose parent has a configuration, adds the file to that one. The parent's `config:` and `strict:` then apply, in place of these.",
      ),
  },
  returns: 'kconfig_config',
});
const LOAD = signature({
  doc: 'Reads a finished `.config`, with no Kconfig tree. The form of each value gives its type.',
  positional: { file: path },
  keywords: { prefix },
  returns: 'kconfig_config',
});

/** A name from an option that yields was written for the main project, so its root is tried too. */
function locate({ project }: Call, name: string | FileObject, argument: string | number): string {
  const candidates =
    typeof name === 'string' ? [project.sourceDir, project.sourceRoot].map((dir) => resolve(dir, name)) : [name.path];
  const found = (argument === 0 ? candidates.slice(0, 1) : candidates).find(
    (one) => project.host.status(one)?.kind === 'file',
  );
  if (found !== undefined) return found;
  const [first = ''] = candidates;
  const value = typeof name === 'string' ? name : first;
  const notes = didYouMean(basename(first), project.host.list(dirname(first)));
  const isFolder = project.host.status(first)?.kind === 'directory';
  throw new BuildError(isFolder ? `'${value}' is a folder, not a file` : `the file '${value}' does not exist`, {
    argument,
    value,
    notes: isFolder ? [] : notes,
  });
}

class KconfigModule extends Module {
  readonly typeName = 'kconfig';
  private readonly countsByFolder = new Map<string, number>();

  @typedKwargs(PARSE)
  parse(call: Call, args: Args<typeof PARSE>): KconfigConfiguration {
    const values = parseKconfig(call, {
      ...args,
      file: locate(call, args.file, 0),
      fragments: () => args.config.filter((name) => name !== '').map((name) => locate(call, name, 'config')),
      env: Object.fromEntries(args.env),
    });
    return this.objectFor(call, values);
  }

  @typedKwargs(LOAD)
  load(call: Call, args: Args<typeof LOAD>): KconfigConfiguration {
    return this.objectFor(call, loadKconfig(call, locate(call, args.file, 'file'), args.prefix));
  }

  private objectFor({ project: { buildDir } }: Call, values: KconfigValues): KconfigConfiguration {
    const count = (this.countsByFolder.get(buildDir) ?? 0) + 1;
    this.countsByFolder.set(buildDir, count);
    return new KconfigConfiguration(values, join(buildDir, `kaon-kconfig-${count}.rs`));
  }
}

export const KCONFIG_MODULE: ModuleDefinition = {
  doc: 'Reads Kconfig trees and `.config` files, and gives one configuration to build files, C and Rust.',
  extension: true,
  create: () => new KconfigModule(),
  objects: { kconfig_config: KconfigConfiguration },
};
