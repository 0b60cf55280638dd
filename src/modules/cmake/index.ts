import { join } from 'node:path';
import {
  anything,
  bool,
  BuildError,
  choice,
  configurationData,
  configurationDict,
  file,
  getCompiler,
  installFile,
  joinPaths,
  listOf,
  many,
  Module,
  oneOf,
  required,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type ModuleDefinition,
} from '../../interpreter/module-api.js';
import { renderPackageInit } from './package-init.js';
import { COMPATIBILITIES, renderVersionFile } from './version-file.js';

const PACKAGE = { name: str, install_dir: str.optional().doc('The default is `LIBDIR/cmake/NAME`.') };

const WRITE_BASIC_PACKAGE_VERSION_FILE = signature({
  doc: 'Writes and installs `NAMEConfigVersion.cmake`, which tells `find_package()` the versions that the package suits.',
  keywords: {
    ...PACKAGE,
    version: str,
    compatibility: choice(...COMPATIBILITIES).default('AnyNewerVersion'),
    arch_independent: bool.default(false).since('0.62.0').doc('It suits programs of any pointer size.'),
  },
});
const CONFIGURE_PACKAGE_CONFIG_FILE = signature({
  doc: 'Writes and installs `NAMEConfig.cmake` from a template. There, `@PACKAGE_INIT@` sets `PACKAGE_PREFIX_DIR` and defines `set_and_check()` and `check_required_components()`.',
  keywords: {
    ...PACKAGE,
    input: listOf(oneOf(str, file)).check((inputs) => (inputs.length === 1 ? undefined : 'must be one file')),
    configuration: oneOf(configurationData, configurationDict.since('0.62.0')),
  },
});
const SUBPROJECT = signature({
  doc: 'Not supported: kaon does not build CMake projects.',
  since: '0.51.0',
  positional: { name: str },
  keywords: { required, cmake_options: many(str), options: anything.optional(), native: bool.optional() },
});
const SUBPROJECT_OPTIONS = signature({ doc: 'Not supported, like `subproject()`.', since: '0.55.0' });

function unsupportedSubproject(): BuildError {
  return new BuildError('CMake subprojects are not supported by kaon', {
    notes: ["install the package and find it with dependency(method: 'cmake'), or give it a meson.build"],
  });
}

function installDirFor({ project }: Call, { name, install_dir }: { name: string; install_dir?: string }): string {
  return install_dir ?? joinPaths(String(project.option('libdir')), 'cmake', name);
}

function pointerSize(call: Call): number {
  const language = call.project.languages().find((each) => each === 'c' || each === 'cpp');
  if (language) return Number(call.project.invokeMethod(getCompiler(call, language), 'sizeof', ['void *']));
  throw new BuildError('the size of a pointer cannot be known without a C or C++ compiler', {
    notes: ['if the package has no compiled code, give arch_independent: true'],
  });
}

class CMake extends Module {
  readonly typeName = 'cmake';

  @typedKwargs(WRITE_BASIC_PACKAGE_VERSION_FILE)
  writeBasicPackageVersionFile(call: Call, args: Args<typeof WRITE_BASIC_PACKAGE_VERSION_FILE>): void {
    const source = join(call.project.buildRoot, 'meson-private', `${args.name}ConfigVersion.cmake`);
    const size = args.arch_independent ? undefined : pointerSize(call);
    call.project.writeFile(source, renderVersionFile(args.version, args.compatibility, size));
    installFile(call, { source, directory: installDirFor(call, args), category: 'data' });
  }

  @typedKwargs(CONFIGURE_PACKAGE_CONFIG_FILE)
  configurePackageConfigFile(call: Call, args: Args<typeof CONFIGURE_PACKAGE_CONFIG_FILE>): void {
    const { project } = call;
    const install_dir = installDirFor(call, args);
    const configuration = args.configuration.copy();
    const init = renderPackageInit(String(project.option('prefix')), install_dir);
    project.invokeMethod(configuration, 'set', ['PACKAGE_INIT', init]);
    const output = `${args.name}Config.cmake`;
    project.invoke('configure_file', [], { input: args.input, output, configuration, install_dir });
    args.configuration.use();
  }

  @typedKwargs(SUBPROJECT)
  subproject(): never {
    throw unsupportedSubproject();
  }

  @typedKwargs(SUBPROJECT_OPTIONS)
  subprojectOptions(): never {
    throw unsupportedSubproject();
  }
}

export const CMAKE_MODULE: ModuleDefinition = {
  doc: "Writes the files that let CMake's `find_package()` find this project.",
  since: '0.50.0',
  create: () => new CMake(),
};
