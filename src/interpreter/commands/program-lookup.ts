import { basename, isAbsolute } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { MachineRole } from '../../graph/toolchain.js';
import type { Host } from '../../host/host.js';
import type { OptionSettings } from '../../options/assignment.js';
import { MESON_VERSION, versionMeets } from '../../values/version.js';
import type { BuiltinCall } from '../call.js';
import type { FileObject } from '../files/file.js';
import { Subprojects } from '../project/subprojects.js';
import { ProgramOverrides } from './overrides.js';
import { ProgramObject, type ProgramDetails } from './program.js';
import { findPython, searchProgram } from './program-search.js';

export interface ProgramRequest {
  /** Tried in order. */
  readonly names: readonly (string | FileObject)[];
  readonly machine: MachineRole;
  readonly required: boolean;
  readonly dirs?: readonly string[];
  /** Conditions on its version. */
  readonly version?: readonly string[];
  readonly versionArgument?: string;
  readonly defaultOptions?: OptionSettings;
}

export interface ProgramOutcome {
  readonly program: ProgramObject;
  /** For the log: its version and where it is, or why it will not do. */
  readonly detail: string;
}

function nameOf(name: string | FileObject): string {
  return typeof name === 'string' ? name : name.path;
}

function fromMachineFile(host: Host, name: string, entry: readonly string[], details: ProgramDetails): ProgramObject {
  const [first = ''] = entry;
  if (entry.length === 1 && !isAbsolute(first)) return searchProgram(host, first, [], details);
  const path = entry.findLast((word) => isAbsolute(word) && host.status(word)?.kind === 'file');
  return new ProgramObject(name, entry, { ...details, path });
}

/** One search for a program, through all the places that can supply it. */
class ProgramSearch {
  private readonly plainNames: readonly string[];
  private readonly overrides: ProgramOverrides;
  private readonly subprojects: Subprojects;
  private readonly reasons: string[] = [];

  constructor(
    private readonly call: BuiltinCall,
    private readonly request: ProgramRequest,
  ) {
    this.plainNames = request.names.filter((name) => typeof name === 'string');
    this.overrides = call.build.state.get(ProgramOverrides);
    this.subprojects = call.build.state.get(Subprojects);
  }

  run(): ProgramOutcome {
    const outcome = this.find();
    if (outcome) {
      for (const name of this.plainNames) this.overrides.markFound(name, this.request.machine, this.call.span);
      return outcome;
    }
    const name = this.request.names.map(nameOf).join(' ');
    return { program: new ProgramObject(name, []), detail: this.reasons.join('; ') };
  }

  private find(): ProgramOutcome | undefined {
    const overridden = this.overridden();
    if (overridden) return this.accept(overridden, 'overridden');
    if (this.plainNames[0] === 'meson') {
      return this.accept(
        new ProgramObject('meson', this.call.build.selfCommand, { version: MESON_VERSION }),
        'kaon itself',
      );
    }

    const providers = this.plainNames.map((name) => this.subprojects.programProvider(name));
    const provider = providers.find((subproject) => subproject !== undefined);
    if (provider !== undefined && this.subprojects.forcesFallback(provider)) return this.fromSubproject(provider);
    const installed = this.installed();
    const outcome = installed && this.accept(installed, installed.command.join(' '));
    if (outcome || provider === undefined || !this.request.required) return outcome;
    if (this.subprojects.wrapMode !== 'nofallback') return this.fromSubproject(provider);
    this.reasons.push(`--wrap-mode=nofallback rules out the subproject '${provider}'`);
    return undefined;
  }

  private overridden(): ProgramObject | undefined {
    return this.plainNames.map((name) => this.overrides.get(name, this.request.machine)).find(Boolean);
  }

  private installed(): ProgramObject | undefined {
    const { host, machineConfig } = this.call.build;
    const { names, machine, dirs = [], versionArgument } = this.request;
    const details = { versionArgument };
    for (const name of this.plainNames) {
      const entry = machineConfig[machine].binary(name);
      const configured = entry && fromMachineFile(host, name, entry, details);
      if (configured?.isFound) return configured;
    }
    for (const name of names) {
      const found = searchProgram(host, nameOf(name), [...dirs, this.call.scope.sourceDir], details);
      if (found.isFound) return found;
    }
    const python = basename(this.plainNames[0] ?? '') === 'python3' ? findPython(host) : undefined;
    return python === undefined ? undefined : new ProgramObject('python3', [python], details);
  }

  private fromSubproject(name: string): ProgramOutcome | undefined {
    const { required, machine, defaultOptions } = this.request;
    this.subprojects.load(this.call, { name, required, machine, defaultOptions });
    const overridden = this.overridden();
    if (overridden) return this.accept(overridden, `from the subproject '${name}'`);
    this.reasons.push(`the subproject '${name}' did not supply it with meson.override_find_program()`);
    return undefined;
  }

  private accept(program: ProgramObject, origin: string): ProgramOutcome | undefined {
    const { version: conditions = [] } = this.request;
    if (!program.isFound) return undefined;
    if (conditions.length === 0) return { program, detail: `(${origin})` };
    const version = program.detectVersion(this.call.build.host);
    const unmet = conditions.filter((condition) => !versionMeets(version, condition));
    if (unmet.length === 0) return { program, detail: `${version} (${origin})` };
    this.reasons.push(`${program.path} is version ${version}, but ${unmet.join(' and ')} is needed`);
    return undefined;
  }
}

/** Looks for a program as `find_program()` does. The result may be one that was not found, even if it is required. */
export function lookUpProgram(call: BuiltinCall, request: ProgramRequest): ProgramOutcome {
  return new ProgramSearch(call, request).run();
}

export function missingProgram(call: BuiltinCall, { names, dirs = [] }: ProgramRequest, detail: string): BuildError {
  const shown = names.map((name) => `'${nameOf(name)}'`).join(' or ');
  const looked = `looked in ${[...dirs, call.scope.sourceDir].join(', ')} and on PATH`;
  return new BuildError(`the program ${shown} was not found`, {
    value: typeof names[0] === 'string' ? names[0] : undefined,
    notes: [
      detail || `${looked}, for an executable or a script that starts with #!`,
      'install it, or name it in the [binaries] section of a machine file',
    ],
  });
}

/** The program that the first word of a command names. */
export function requireProgram(call: BuiltinCall, name: string | FileObject): ProgramObject {
  const request = { names: [name], machine: call.scope.machineFor(false), required: true };
  const { program, detail } = lookUpProgram(call, request);
  if (!program.isFound) throw missingProgram(call, request, detail);
  return program;
}
