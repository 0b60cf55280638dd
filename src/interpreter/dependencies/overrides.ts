import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { MachineRole } from '../../graph/toolchain.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { dependency, DependencyObject } from './dependency-object.js';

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
  private readonly byKey = new Map<string, Resolution>();

  get(key: DependencyKey): Resolution | undefined {
    return this.byKey.get(textOf(key));
  }

  setOnce(key: DependencyKey, resolution: Resolution): void {
    if (!this.get(key)) this.byKey.set(textOf(key), resolution);
  }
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
  const machine = build.isCross ? scope.machineFor(args.native) : 'host';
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
  const renamed = new DependencyObject(build.graph.addDependency({ ...args.dep_object.node, name }, call.span));
  for (const each of [...keys, { name, machine }]) {
    resolutions.setOnce(each, { dependency: renamed, span: call.span, explicit: true });
  }
}
