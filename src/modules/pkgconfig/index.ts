import { basename, join } from 'node:path';
import {
  addToDevenvPkgConfigPath,
  BuildError,
  installFile,
  isBuildTarget,
  joinPaths,
  Module,
  typedKwargs,
  type Call,
  type ModuleDefinition,
} from '../../interpreter/module-api.js';
import { Contents, itemsOf } from './contents.js';
import { escapeSpaces } from './escapes.js';
import { fieldsOf, type Library, type LinkItem } from './fields.js';
import { installedLayout, ownInstallDir, uninstalledLayout } from './layouts.js';
import { referencedDirectories, renderPackage, type Package } from './render.js';
import { GENERATE, type GenerateArgs } from './signature.js';

const RESERVED_VARIABLES = ['prefix', 'libdir', 'includedir'];
const VARIABLE_KEYWORDS = [
  'variables',
  'unescaped_variables',
  'uninstalled_variables',
  'unescaped_uninstalled_variables',
] as const;
const CODE_KEYWORDS = ['libraries', 'libraries_private', 'requires_private', 'extra_cflags', 'subdirs'] as const;

function checkArguments(call: Call, args: GenerateArgs): void {
  const { library } = args;
  if (library?.node.kind === 'executable') {
    throw new BuildError(`'${library.node.name}' is an executable, not a library`, { argument: 0 });
  }
  const forCode = CODE_KEYWORDS.find((keyword) => (args[keyword]?.length ?? 0) > 0);
  if (args.dataonly && (library || forCode)) {
    throw new BuildError(`a package with dataonly: true cannot have ${forCode ? `'${forCode}'` : 'a library'}`, {
      argument: forCode ?? 0,
    });
  }
  for (const argument of VARIABLE_KEYWORDS) {
    const reserved = RESERVED_VARIABLES.find((name) => args[argument].has(name));
    if (reserved !== undefined && !args.dataonly) {
      throw new BuildError(`the variable '${reserved}' is reserved: it comes from the option of that name`, {
        argument,
      });
    }
    if ([...args[argument].values()].includes('')) call.usesNewFeature('an empty variable', '1.4.0', argument);
  }
  const implicit = referencedDirectories([...args.variables, ...args.unescaped_variables]);
  if (implicit.some((name) => args.dataonly || !RESERVED_VARIABLES.includes(name))) {
    call.usesNewFeature('a variable that refers to a directory option', '0.62.0');
  }
  if (args.subdirs?.some((folder) => folder.startsWith('/'))) {
    call.usesAccident("an absolute path in 'subdirs'", "pass its -I in 'extra_cflags'", 'subdirs');
  }
}

/** What `-l` needs in order to find a library. */
function linkNameOf(call: Call, { target: id, path }: Library): string {
  const target = call.project.nodes.target(id);
  const file = basename(path);
  const [, name] = /^lib(.+)\.(?:a|so(?:\.\d+)*)$/.exec(file) ?? [];
  if (name !== undefined) return name;
  if (!isBuildTarget(target) && !/\.(a|so(\.\d+)*)$/.test(file)) {
    throw new BuildError(`'${file}' is not named like a library, so a .pc file cannot link with it`);
  }
  call.warn(`the linker will not find '${file}' from the .pc file: its name is not libNAME.so or libNAME.a`);
  return isBuildTarget(target) ? target.name : file.replace(/\.[^.]*$/, '');
}

function installDirFor(call: Call, { install_dir, library, dataonly }: GenerateArgs): string {
  const { project } = call;
  const [output] = library?.outputs ?? [];
  const besideLibrary = output && ownInstallDir(call, output);
  return (
    install_dir ?? joinPaths(besideLibrary ?? String(project.option(dataonly ? 'datadir' : 'libdir')), 'pkgconfig')
  );
}

class PkgConfig extends Module {
  readonly typeName = 'pkgconfig';
  /** The package of each library that has one, by the library's path. */
  private readonly packages = new Map<string, string>();

  @typedKwargs(GENERATE)
  generate(call: Call, args: GenerateArgs): void {
    const { project } = call;
    const { library } = args;
    checkArguments(call, args);
    const name = args.name ?? library?.node.name;
    const description = args.description ?? (library && `${project.name}: ${library.node.name}`);
    if (name === undefined || description === undefined) {
      const keyword = name === undefined ? 'name' : 'description';
      throw new BuildError(`${call.name}() needs a library, or the keyword argument '${keyword}'`);
    }
    const contents = new Contents(call, ({ path }) => this.packages.get(path));
    const fields = contents.finish([
      contents.libraries(itemsOf(library ? [library, ...args.libraries] : args.libraries), true),
      contents.libraries(itemsOf(args.libraries_private), false),
      contents.requirements(itemsOf(args.requires), true),
      contents.requirements(itemsOf(args.requires_private), false),
      fieldsOf(true, {}, args.extra_cflags.map(escapeSpaces)),
    ]);
    const libraries = [...fields.public.libs, ...fields.private.libs].filter(isLibrary);
    const linkNames = new Map(libraries.map((each) => [each.path, linkNameOf(call, each)]));
    const pkg: Package = {
      name,
      description,
      version: args.version ?? project.version,
      args,
      fields,
      conditions: contents.conditions,
      directory: (option) => String(project.option(option)),
      linkName: ({ path }) => linkNames.get(path) ?? '',
    };

    const filebase = args.filebase ?? name;
    const directory = installDirFor(call, args);
    const source = join(project.buildRoot, 'meson-private', `${filebase}.pc`);
    const uninstalledDir = join(project.buildRoot, 'meson-uninstalled');
    project.writeFile(source, renderPackage(pkg, installedLayout(call, args, directory)));
    project.writeFile(
      join(uninstalledDir, `${filebase}-uninstalled.pc`),
      renderPackage(pkg, uninstalledLayout(call, args, contents.includeDirs)),
    );
    installFile(call, { source, directory, category: 'data', tag: 'devel' });
    this.associate(call, library?.outputs ?? fields.public.libs.filter(isLibrary), filebase);
    addToDevenvPkgConfigPath(call, uninstalledDir);
  }

  /** From now on, other files name these libraries in `Requires`. */
  private associate(call: Call, libraries: readonly Library[], filebase: string): void {
    for (const { path } of libraries) {
      const earlier = this.packages.get(path);
      if (earlier === undefined) this.packages.set(path, filebase);
      else call.warn(`'${basename(path)}' already has the package '${earlier}', which this one will require`);
    }
  }
}

function isLibrary(item: LinkItem): item is Library {
  return typeof item !== 'string';
}

export const PKGCONFIG_MODULE: ModuleDefinition = {
  doc: "Writes the `.pc` files that let others find this project's libraries.",
  create: () => new PkgConfig(),
};
