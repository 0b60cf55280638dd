import {
  bool,
  BuildError,
  CARGO_OBJECTS,
  cargoCrates,
  cargoWorkspace,
  CRATES,
  WORKSPACE,
  type BuildObject,
  createDependency,
  declareCrate,
  dependency,
  SHARED_LIBRARY_KEYWORDS,
  str,
  targetSource,
  type BuildTargetObject,
  type CustomTargetObject,
  type DependencyObject,
  Module,
  signature,
  typedKwargs,
  type Args,
  type Call,
  type ModuleDefinition,
} from '../../interpreter/module-api.js';
import { bindgen, BINDGEN } from './bindgen.js';
import { cbindgen, CBINDGEN } from './cbindgen.js';
import { rustInstallation } from './compiler.js';
import { addDocTests, addUnitTests, DOCTEST, TEST } from './tests.js';

const COMPILER_TARGET = signature({
  doc: 'The target triple that the Rust compiler builds for.',
  returns: 'str',
  since: '1.11.0',
  keywords: { native: bool.default(false).doc("Gives the build machine's, in place of the host's.") },
});

const PROC_MACRO = signature({
  doc: 'Builds a crate of procedural macros, for the build machine.',
  returns: 'lib',
  since: '1.3.0',
  positional: { name: str },
  rest: targetSource,
  keywords: {
    sources: SHARED_LIBRARY_KEYWORDS.sources,
    extra_files: SHARED_LIBRARY_KEYWORDS.extra_files,
    rust_args: SHARED_LIBRARY_KEYWORDS.rust_args,
    rust_env: SHARED_LIBRARY_KEYWORDS.rust_env,
    rust_dependency_map: SHARED_LIBRARY_KEYWORDS.rust_dependency_map,
    dependencies: SHARED_LIBRARY_KEYWORDS.dependencies,
    link_with: SHARED_LIBRARY_KEYWORDS.link_with,
    link_args: SHARED_LIBRARY_KEYWORDS.link_args,
    link_depends: SHARED_LIBRARY_KEYWORDS.link_depends,
    override_options: SHARED_LIBRARY_KEYWORDS.override_options,
  },
});

const TO_SYSTEM_DEPENDENCY = signature({
  doc: 'Wraps a dependency, so that the crates that use it have `cfg(system_deps_have_NAME)`.',
  returns: 'dep',
  since: '1.11.0',
  positional: { dep: dependency, name: str.optional() },
});

class Rust extends Module {
  readonly typeName = 'rust';

  @typedKwargs(TEST)
  test(call: Call, args: Args<typeof TEST>): void {
    addUnitTests(call, args);
  }

  @typedKwargs(DOCTEST)
  doctest(call: Call, args: Args<typeof DOCTEST>): void {
    addDocTests(call, args);
  }

  @typedKwargs(BINDGEN)
  bindgen(call: Call, args: Args<typeof BINDGEN>): CustomTargetObject {
    return bindgen(call, args);
  }

  @typedKwargs(CBINDGEN)
  cbindgen(call: Call, args: Args<typeof CBINDGEN>): CustomTargetObject {
    return cbindgen(call, args);
  }

  @typedKwargs(PROC_MACRO)
  procMacro(call: Call, args: Args<typeof PROC_MACRO>): BuildTargetObject {
    return declareCrate(call, 'shared_library', { ...args, rust_crate_type: 'proc-macro', native: true });
  }

  @typedKwargs(TO_SYSTEM_DEPENDENCY)
  toSystemDependency(call: Call, { dep, name }: Args<typeof TO_SYSTEM_DEPENDENCY>): DependencyObject {
    const { node } = dep;
    if (!node.found) return dep;
    const known = name ?? node.name;
    if (known === '') throw new BuildError('the dependency has no name, so give one as the second argument');
    const rustCfg = [`system_deps_have_${known.replace(/[^A-Za-z0-9]/g, '_').toLowerCase()}`];
    return createDependency(call, { version: node.version, dependencies: [node.id], rustCfg });
  }

  @typedKwargs(WORKSPACE)
  workspace(call: Call, args: Args<typeof WORKSPACE>): BuildObject {
    return cargoWorkspace(call, args);
  }

  @typedKwargs(CRATES)
  crates(call: Call, args: Args<typeof CRATES>): BuildObject {
    return cargoCrates(call, args);
  }

  @typedKwargs(COMPILER_TARGET)
  compilerTarget(call: Call, { native }: Args<typeof COMPILER_TARGET>): string {
    return rustInstallation(call, native).triple;
  }
}

export const RUST_MODULE: ModuleDefinition = {
  doc: 'Tests, macros and bindings for Rust, and Cargo workspaces.',
  since: '0.57.0',
  stableSince: '1.0.0',
  create: () => new Rust(),
  objects: CARGO_OBJECTS,
};
