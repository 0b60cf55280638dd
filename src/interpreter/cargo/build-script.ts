import { join } from 'node:path';
import { mergeVariables, type CrateTarget, type Package } from '../../cargo/index.js';
import type { LateSettings } from '../../graph/crate.js';
import type { EnvironmentChange, OutputInput } from '../../graph/inputs.js';
import type { Host } from '../../host/host.js';
import { PRIVATE_DIR, resolveIn } from '../../host/paths.js';
import { readText } from '../../host/text.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { CustomTargetIndex, type CustomTargetObject } from '../commands/custom-target-object.js';
import { addCustomTarget } from '../commands/custom-target.js';
import { ProgramObject } from '../commands/program.js';
import { FileObject } from '../files/file.js';
import { TargetObject } from '../files/target-object.js';
import type { Annotation } from './annotations.js';
import DIRECTIVES from './directives.awk?raw';
import RUNNER from './run-build-script.sh?raw';

export interface ScriptRequest {
  readonly pkg: Package;
  readonly program: TargetObject;
  /** A folder of its own. */
  readonly folder: string;
  readonly env: Readonly<Record<string, string>>;
  /** The user works on it, so its warnings are shown and its files may change. */
  readonly isLocal: boolean;
  /** The scripts of its dependencies that have `links`. */
  readonly linked: readonly ScriptRun[];
  readonly annotations: readonly Annotation[];
}

const OUTPUTS = [
  ...['lib.args', 'cdylib.args', 'test.args', 'bench.args', 'example.args'],
  ...['users.args', 'native.rsp', 'rustc.env', 'links.env'],
];

class RunnerFiles {
  readonly runner: FileObject;
  readonly reader: FileObject;

  constructor({ buildDir, journal }: Build) {
    const write = (name: string, text: string): FileObject => {
      const path = join(buildDir, PRIVATE_DIR, name);
      journal.write(path, text);
      return new FileObject(path, true);
    };
    this.runner = write('run-build-script.sh', RUNNER);
    this.reader = write('directives.awk', DIRECTIVES);
  }
}

export function toChanges(variables: Readonly<Record<string, string>>): EnvironmentChange[] {
  return Object.keys(variables).map((name) => ({
    method: 'set',
    name,
    values: [variables[name] ?? ''],
    separator: ':',
  }));
}

/** Ninja cannot watch a variable, so setup looks at those that the script named in its last run. */
function hasWatchedChange(host: Host, folder: string, env: Readonly<Record<string, string>>): boolean {
  const lines = (readText(host, join(folder, 'watched.env')) ?? '').split('\n');
  return lines.some((line) => {
    const [name = ''] = line.split('=');
    const value = host.env[name];
    return name !== '' && !Object.hasOwn(env, name) && line !== (value === undefined ? name : `${name}=${value}`);
  });
}

/** The step that runs a build script. */
export class ScriptRun {
  readonly outDir: string;
  readonly target: CustomTargetObject;

  constructor(call: BuiltinCall, { pkg, program, folder, isLocal, linked, annotations, ...request }: ScriptRequest) {
    const { host, state } = call.build;
    const { runner, reader } = state.get(RunnerFiles);
    const bins = pkg.binaries().map(({ name }) => name);
    const given = annotations.flatMap((each) => [...each.build_script_env]);
    const textOf = (value: string | FileObject | TargetObject): string =>
      typeof value === 'string' ? value : value instanceof FileObject ? value.path : (value.outputs[0]?.path ?? '');
    const inputs = [...annotations.flatMap((each) => each.build_script_inputs), ...given.map(([, value]) => value)];
    this.outDir = join(folder, 'out');
    const env = mergeVariables(request.env, Object.fromEntries(given.map(([name, value]) => [name, textOf(value)])), {
      OUT_DIR: this.outDir,
      KAON_BINS: bins.join('/'),
      KAON_HAS_LIBRARY: pkg.library ? '1' : '',
      KAON_LOCAL: isLocal ? '1' : '',
    });
    if (hasWatchedChange(host, folder, env)) host.remove(join(folder, 'lib.args'));
    const metadata = linked.map(
      ({ target }) => new CustomTargetIndex(target.node, join(target.node.outputDir, 'links.env')),
    );
    // The shell would drop a variable such as that of the feature `c++17`.
    const unusual = Object.keys(env).filter((name) => /\W/.test(name));
    const extra = unusual.map((name) => `+${name}=${env[name]}`);
    this.target = addCustomTarget(call, {
      name: `${pkg.name}-build-script-run`,
      description: `Running the build script of ${pkg.name} ${pkg.version}`,
      command: [new ProgramObject('sh', ['sh']), runner, folder, program, reader, ...extra, ...metadata],
      output: [...OUTPUTS, ...bins.map((name) => `bin-${name}.args`)],
      depends: inputs.filter((input) => input instanceof TargetObject),
      depend_files: inputs.filter((input) => input instanceof FileObject),
      depfile: 'script.d',
      outputDir: folder,
      env: toChanges(env),
      verbatim: true,
    });
  }

  /** The files that one of the package's targets is compiled with. */
  settingsFor({ kind, name }: CrateTarget, isCdylib: boolean): LateSettings {
    const { id, outputDir } = this.target.node;
    const output = (file: string): OutputInput => ({ kind: 'output', target: id, path: resolveIn(outputDir, file) });
    const role = kind === 'bin' ? `bin-${name}` : kind === 'lib' && isCdylib ? 'cdylib' : kind;
    return {
      args: output(`${role}.args`),
      env: output('rustc.env'),
      usersArgs: output('users.args'),
      nativeLinkArgs: output('native.rsp'),
    };
  }
}
