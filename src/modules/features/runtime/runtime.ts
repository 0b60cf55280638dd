import { join } from 'node:path';
import {
  bool,
  BuildError,
  DependencyObject,
  FileObject,
  signature,
  type Args,
  type Call,
  type Dependency,
} from '../../../interpreter/module-api.js';
import { architectureOf } from '../catalog/architectures.js';
import { macroPrefix } from '../dispatch-header.js';
import { Ledger } from '../ledger.js';
import { machineArgumentsOf } from '../machine-arguments.js';
import { cLanguagesOf } from '../probes.js';
import { runtimeHeader, runtimeLibrary } from './sources.js';

export const RUNTIME = signature({
  doc:
    'A dependency with `kaon_cpu.h` and a small static library, which detect CPU features and dispatch calls. ' +
    'It declares a target, so project arguments must come before it.',
  returns: 'dep',
  extension: true,
  keywords: {
    prefix: macroPrefix.doc('The `prefix` of the `multi_targets()` calls that use it.'),
    exit_below_baseline: bool
      .default(true)
      .doc('Whether a CPU below the baseline ends the process at start-up. If not, ask `kaon_cpu_missing()`.'),
    native: bool.default(false).doc('Build it for the build machine.'),
  },
});

type RuntimeArgs = Args<typeof RUNTIME>;

function declareRuntime(call: Call, name: string, args: RuntimeArgs): DependencyObject {
  const { project } = call;
  const { native } = args;
  const machine = project.machine(native);
  if (machine.system !== 'linux' && machine.system !== 'android')
    throw new BuildError(`features.runtime() works on Linux, not on ${machine.system}`);
  const [language] = cLanguagesOf(project, native);
  const folder = join(project.buildDir, name);
  const source = join(folder, `kaon_cpu.${language}`);
  project.writeFile(join(folder, 'kaon_cpu.h'), runtimeHeader(machine, args.prefix));
  project.writeFile(source, runtimeLibrary(machine));

  // The check of the baseline must itself run below it.
  const isRaised = machineArgumentsOf(call, language, native).length > 0;
  const plain = isRaised ? architectureOf(machine).plainArguments(machine) : [];
  // A project's own choice of warnings must not fail a file that it cannot edit.
  const ownArgs = ['-w', '-fno-lto', ...(args.exit_below_baseline ? [] : ['-DKAON_CPU_NEVER_EXIT'])];
  const library = project.invoke('static_library', [name, new FileObject(source, true)], {
    [`${language}_args`]: [...plain, ...ownArgs],
    implicit_include_directories: false,
    build_by_default: false,
    pic: true,
    native,
  });
  const dependency = project.invoke('declare_dependency', [], { link_with: library, compile_args: `-I${folder}` });
  if (!(dependency instanceof DependencyObject)) throw new TypeError('declare_dependency() gave no dependency');
  return dependency;
}

/** The run-time libraries of a configure run. A project gets one for each set of arguments, however often it asks. */
export class Runtimes {
  private readonly declared = new Ledger<{ readonly dependency: DependencyObject; readonly prefix: string }>();

  get(call: Call, args: RuntimeArgs): DependencyObject {
    const { prefix, native, exit_below_baseline: exits } = args;
    const name = ['kaon_cpu', prefix, exits ? '' : 'lenient', native ? 'native' : ''].filter(Boolean).join('-');
    const key = `${call.project.subproject}:${call.project.machine().cpuFamily}:${name}`;
    const known = this.declared.get(key);
    return (known ?? this.declared.add(call, key, { dependency: declareRuntime(call, name, args), prefix })).dependency;
  }

  /** The prefix of the run-time library among these dependencies, if there is one. */
  prefixAmong(dependencies: readonly Dependency[]): string | undefined {
    return this.declared.values().find(({ dependency }) => dependencies.some(({ id }) => id === dependency.node.id))
      ?.prefix;
  }
}
