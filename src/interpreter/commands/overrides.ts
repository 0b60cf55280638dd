import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { MachineRole } from '../../graph/toolchain.js';
import type { Build } from '../build.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import { FileObject } from '../files/file.js';
import type { TargetObject } from '../files/target-object.js';
import type { Call } from '../module.js';
import { Subprojects } from '../project/subprojects.js';
import { ProgramObject } from './program.js';

/** The programs that build files have overridden, and those that it is too late to override. */
export class ProgramOverrides {
  private readonly overridden = new Map<string, { readonly program: ProgramObject; readonly span: Span }>();
  private readonly found = new Map<string, Span>();

  constructor(private readonly build: Build) {
    build.state.get(Subprojects).onAttempt(() => this.checkpoint());
  }

  private key(name: string, machine: MachineRole): string {
    return `${this.build.isCross ? machine : 'host'} ${name}`;
  }

  get(name: string, machine: MachineRole): ProgramObject | undefined {
    return this.overridden.get(this.key(name, machine))?.program;
  }

  markFound(name: string, machine: MachineRole, span: Span): void {
    const key = this.key(name, machine);
    if (!this.found.has(key)) this.found.set(key, span);
  }

  add(name: string, machine: MachineRole, program: ProgramObject, span: Span): void {
    const key = this.key(name, machine);
    const found = this.found.get(key);
    if (found) {
      throw new BuildError(`it is too late to override the program '${name}': it has already been found`, {
        notes: [{ message: 'override it before this', span: found }],
      });
    }
    const earlier = this.overridden.get(key);
    if (earlier) {
      throw new BuildError(`the program '${name}' is already overridden`, {
        notes: [{ message: 'the first override is here', span: earlier.span }],
      });
    }
    this.overridden.set(key, { program, span });
  }

  /** Gives a function that forgets what happens from now on, for an optional subproject that fails. */
  private checkpoint(): () => void {
    const sizes = [this.overridden, this.found].map((map) => [map, map.size] as const);
    return () => {
      for (const [map, size] of sizes) for (const key of [...map.keys()].slice(size)) map.delete(key);
    };
  }
}

export type OverrideValue = ProgramObject | FileObject | TargetObject;

function asProgram({ scope }: BuiltinCall, name: string, value: OverrideValue): ProgramObject {
  if (value instanceof ProgramObject) return value;
  const { version } = scope.info;
  if (value instanceof FileObject) return new ProgramObject(name, [value.path], { version });
  const command = value.outputs.map(({ path }) => path);
  return new ProgramObject(name, command, { version, target: value });
}

/** What `meson.override_find_program()` does. */
export function overrideProgram(call: Call, name: string, value: OverrideValue, native?: boolean): void {
  const builtin = asBuiltinCall(call);
  const program = asProgram(builtin, name, value);
  builtin.build.state.get(ProgramOverrides).add(name, builtin.scope.machineFor(native), program, call.span);
}
