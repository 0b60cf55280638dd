import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { joinWords } from '../../host/shell-words.js';
import { settingsAsArguments } from '../../options/user-settings.js';
import { typedKwargs, type Args } from '../../values/signature.js';
import { BuildObject, type Dict, type Value } from '../../values/value.js';
import { MESON_VERSION } from '../../values/version.js';
import type { BuiltinCall } from '../call.js';
import { EnvironmentObject, toChanges } from '../commands/environment.js';
import { overrideProgram } from '../commands/overrides.js';
import { GET_COMPILER, getCompiler } from '../compiler/get-compiler.js';
import { OVERRIDE_DEPENDENCY, overrideDependency } from '../dependencies/overrides.js';
import { FileObject } from '../files/file.js';
import { INSTALL_DEPENDENCY_MANIFEST, requestManifest } from '../install/manifest.js';
import { ADD_DIST_SCRIPT, ADD_INSTALL_SCRIPT, ADD_POSTCONF_SCRIPT, addScript } from '../install/scripts.js';
import * as sig from './meson-signatures.js';

function propertiesOf({ build, scope }: BuiltinCall, native: boolean): Dict {
  return build.machineConfig[scope.machineFor(native)].properties;
}

function property(call: BuiltinCall, name: string, fallback: Value | undefined, native: boolean): Value {
  const properties = propertiesOf(call, native);
  const value = properties.get(name) ?? fallback;
  if (value !== undefined) return value;
  throw new BuildError(`the ${call.scope.machineFor(native)} machine has no property '${name}'`, {
    argument: 0,
    notes: [...didYouMean(name, properties.keys()), 'set it in the [properties] of a machine file, or pass a fallback'],
  });
}

/** The `meson` object. */
export class MesonObject extends BuildObject {
  readonly typeName = 'meson';

  @typedKwargs(sig.VERSION)
  version(): string {
    return MESON_VERSION;
  }

  @typedKwargs(sig.BACKEND)
  backend({ scope }: BuiltinCall): string {
    return scope.textOption('backend');
  }

  @typedKwargs(sig.BUILD_OPTIONS)
  buildOptions({ build }: BuiltinCall): string {
    return joinWords(settingsAsArguments(build.userSettings));
  }

  @typedKwargs(sig.CURRENT_SOURCE_DIR)
  currentSourceDir({ scope }: BuiltinCall): string {
    return scope.sourceDir;
  }

  @typedKwargs(sig.CURRENT_BUILD_DIR)
  currentBuildDir({ scope }: BuiltinCall): string {
    return scope.buildDir;
  }

  @typedKwargs(sig.PROJECT_SOURCE_ROOT)
  projectSourceRoot({ scope }: BuiltinCall): string {
    return scope.place.sourceDir;
  }

  @typedKwargs(sig.PROJECT_BUILD_ROOT)
  projectBuildRoot({ scope }: BuiltinCall): string {
    return scope.place.buildDir;
  }

  @typedKwargs(sig.GLOBAL_SOURCE_ROOT)
  globalSourceRoot({ build }: BuiltinCall): string {
    return build.sourceDir;
  }

  @typedKwargs(sig.GLOBAL_BUILD_ROOT)
  globalBuildRoot({ build }: BuiltinCall): string {
    return build.buildDir;
  }

  @typedKwargs(sig.SOURCE_ROOT)
  sourceRoot({ build }: BuiltinCall): string {
    return build.sourceDir;
  }

  @typedKwargs(sig.BUILD_ROOT)
  buildRoot({ build }: BuiltinCall): string {
    return build.buildDir;
  }

  @typedKwargs(sig.PROJECT_NAME)
  projectName({ scope }: BuiltinCall): string {
    return scope.info.name;
  }

  @typedKwargs(sig.PROJECT_VERSION)
  projectVersion({ scope }: BuiltinCall): string {
    return scope.info.version;
  }

  @typedKwargs(sig.PROJECT_LICENSE)
  projectLicense({ scope: { info } }: BuiltinCall): readonly string[] {
    return info.licenses.length > 0 ? info.licenses : ['unknown'];
  }

  @typedKwargs(sig.PROJECT_LICENSE_FILES)
  projectLicenseFiles({ scope }: BuiltinCall): FileObject[] {
    return scope.info.licenseFiles.map((path) => new FileObject(path, false));
  }

  @typedKwargs(sig.IS_CROSS_BUILD)
  isCrossBuild({ scope, build }: BuiltinCall): boolean {
    return build.isCross && !scope.place.forBuildMachine;
  }

  @typedKwargs(sig.IS_SUBPROJECT)
  isSubproject({ scope }: BuiltinCall): boolean {
    return scope.place.subproject !== '';
  }

  @typedKwargs(sig.IS_UNITY)
  isUnity(call: BuiltinCall): boolean {
    return (
      call.scope.option('unity') === 'on' || (call.scope.option('unity') === 'subprojects' && this.isSubproject(call))
    );
  }

  @typedKwargs(sig.CAN_RUN_HOST_BINARIES)
  canRunHostBinaries({ scope, build }: BuiltinCall): boolean {
    return build.toolchains.canRun(scope.machineFor(false));
  }

  @typedKwargs(sig.HAS_EXE_WRAPPER)
  hasExeWrapper(call: BuiltinCall): boolean {
    return this.canRunHostBinaries(call);
  }

  @typedKwargs(sig.GET_EXTERNAL_PROPERTY)
  getExternalProperty(call: BuiltinCall, { name, fallback, native }: Args<typeof sig.GET_EXTERNAL_PROPERTY>): Value {
    return property(call, name, fallback, native);
  }

  @typedKwargs(sig.GET_CROSS_PROPERTY)
  getCrossProperty(call: BuiltinCall, { name, fallback }: Args<typeof sig.GET_CROSS_PROPERTY>): Value {
    return property(call, name, fallback, false);
  }

  @typedKwargs(sig.HAS_EXTERNAL_PROPERTY)
  hasExternalProperty(call: BuiltinCall, { name, native }: Args<typeof sig.HAS_EXTERNAL_PROPERTY>): boolean {
    return propertiesOf(call, native).has(name);
  }

  @typedKwargs(GET_COMPILER)
  getCompiler(call: BuiltinCall, { language, native }: Args<typeof GET_COMPILER>): Value {
    return getCompiler(call, language, native);
  }

  @typedKwargs(sig.OVERRIDE_FIND_PROGRAM)
  overrideFindProgram(call: BuiltinCall, { name, program, native }: Args<typeof sig.OVERRIDE_FIND_PROGRAM>): void {
    overrideProgram(call, name, program, native);
  }

  @typedKwargs(OVERRIDE_DEPENDENCY)
  overrideDependency(call: BuiltinCall, args: Args<typeof OVERRIDE_DEPENDENCY>): void {
    overrideDependency(call, args);
  }

  @typedKwargs(ADD_POSTCONF_SCRIPT)
  addPostconfScript(call: BuiltinCall, args: Args<typeof ADD_POSTCONF_SCRIPT>): void {
    addScript(call, 'postconf', args);
  }

  @typedKwargs(ADD_INSTALL_SCRIPT)
  addInstallScript(call: BuiltinCall, args: Args<typeof ADD_INSTALL_SCRIPT>): void {
    addScript(call, 'install', args);
  }

  @typedKwargs(ADD_DIST_SCRIPT)
  addDistScript(call: BuiltinCall, args: Args<typeof ADD_DIST_SCRIPT>): void {
    addScript(call, 'dist', args);
  }

  @typedKwargs(INSTALL_DEPENDENCY_MANIFEST)
  installDependencyManifest(call: BuiltinCall, args: Args<typeof INSTALL_DEPENDENCY_MANIFEST>): void {
    requestManifest(call, args);
  }

  @typedKwargs(sig.ADD_DEVENV)
  addDevenv(call: BuiltinCall, { variables, method, separator }: Args<typeof sig.ADD_DEVENV>): void {
    const changes =
      variables instanceof EnvironmentObject ? variables.changes : toChanges(variables, method, separator);
    call.build.graph.devenv.push(...changes);
  }
}
