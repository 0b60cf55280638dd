import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { MachineRole } from '../../graph/toolchain.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, str } from '../../values/types.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { Subprojects } from '../project/subprojects.js';
import { dependency, type DependencyObject } from './dependency-object.js';

/** What tells one request for a dependency from another of the same name. */
export interface DependencyKey {
  readonly name: string;
  readonly machine: MachineRole;
  readonly static?: boolean;
  /** The other keywords that change what is found, as text; empty when none is given. */
  readonly variant?: string;
}

export interface Resolution {
  readonly dependency: DependencyObject;
  readonly span: Span;
  /** It was set by `meson.override_dependency()`, and not merely found. */
  readonly explicit: boolean;
}

function textOf(key: DependencyKey): string {
  return JSON.stringify([key.name, key.machine, key.static, key.variant ?? '']);
}

/** What each name stands for in this run. Once a name has a dependency, every project gets that one. */
export class Resolutions {
  private byKey = new Map<string, Resolution>();

  constructor(build: Build) {
    build.state.get(Subprojects).onAttempt(() => this.checkpoint());
  }

  get(key: DependencyKey): Resolution | undefined {
    return this.byKey.get(textOf(key));
  }

  setOnce(key: DependencyKey, resolution: Resolution): void {
    if (!this.get(key)) this.byKey.set(textOf(key), resolution);
  }

  /** Gives a function that forgets what is resolved from now on, for an optional subproject that fails. */
  private checkpoint(): () => void {
    const earlier = new Map(this.byKey);
    return () => void (this.byKey = earlier);
  }
}

/** Outside a cross build the two machines have the same dependencies. */
export function dependencyMachine({ build, scope }: BuiltinCall, native: boolean): MachineRole {
  return build.isCross ? scope.machineFor(native) : 'host';
}

export const OVERRIDE_DEPENDENCY = signature({
  doc: 'Makes every later `dependency()` of this name, in any project, give this dependency.',
  since: '0.54.0',
  positional: { name: str.check((name) => (name === '' ? 'must not be empty' : undefined)), dep_object: dependency },
  keywords: {
    native: bool.default(false).doc('Overrides it for the build machine.'),
    static: bool
      .optional()
      .since('0.60.0')
      .doc('Which `static:` requests it answers. The default follows `default_library`.'),
  },
});

/** The body of `meson.override_dependency()`. */
export function overrideDependency(call: BuiltinCall, args: Args<typeof OVERRIDE_DEPENDENCY>): void {
  const { build, scope } = call;
  const { name } = args;
  const resolutions = build.state.get(Resolutions);
  const machine = dependencyMachine(call, args.native);
  const key = { name, machine, static: args.static };
  const keys: DependencyKey[] = [key];
  if (args.static === undefined) {
    const library = scope.textOption('default_library');
    if (library !== 'shared') keys.push({ ...key, static: true });
    if (library !== 'static') keys.push({ ...key, static: false });
  }
  for (const earlier of keys.map((each) => resolutions.get(each))) {
    if (!earlier) continue;
    throw new BuildError(`the dependency '${name}' has already been ${earlier.explicit ? 'overridden' : 'looked up'}`, {
      notes: [{ message: 'it got its value here', span: earlier.span }],
    });
  }
  const renamed = args.dep_object.with(call, { name });
  for (const each of [...keys, { name, machine }]) {
    resolutions.setOnce(each, { dependency: renamed, span: call.span, explicit: true });
  }
}
