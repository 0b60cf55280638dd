import { join } from 'node:path';
import type { Found, Request, Search } from '../../dependencies/finder.js';
import { System } from '../../dependencies/system.js';
import type { MachineRole } from '../../graph/toolchain.js';
import { PRIVATE_DIR } from '../../host/paths.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { ProgramOverrides } from '../commands/overrides.js';
import { DependencyObject } from './dependency-object.js';

function systemOf(build: Build, role: MachineRole): System {
  const { toolchains } = build;
  return new System({
    host: build.host,
    reporter: build.reporter,
    machine: toolchains.machine(role),
    foreign: build.isCross && role === 'host',
    config: build.machineConfig[role],
    scratchDir: join(build.buildDir, PRIVATE_DIR, `find-${role}`),
    startTool: (argv, env) => toolchains.scheduler.startTool(argv, env),
    toolScript: (text, suffix) => toolchains.scheduler.runner.toolScript(text, suffix),
    whileFilesStand: (key, compute) => toolchains.scheduler.whileFilesStand(key, compute),
    option: (name) => build.options.value(name, '', role),
    prober: (language) => {
      const compiler = toolchains.compiler(language, role);
      return compiler && toolchains.prober(compiler, role);
    },
    overriddenTool: (name) => {
      const program = build.state.get(ProgramOverrides).get(name, role);
      // A program that this build makes is not there yet.
      return program && !program.target && program.command.length > 0 ? program.command : undefined;
    },
  });
}

/** The two machines of a build, as the finders see them. */
class Systems {
  private readonly systems: Partial<Record<MachineRole, System>> = {};

  constructor(private readonly build: Build) {}

  get(role: MachineRole): System {
    return (this.systems[role] ??= systemOf(this.build, role));
  }
}

export function searchOf(call: BuiltinCall, request: Request, machine: MachineRole): Search {
  const system = call.build.state.get(Systems).get(machine);
  return { request, system, warn: (message, blame) => call.warn(message, blame) };
}

export function objectOfFound({ build, span }: BuiltinCall, { readVariable, ...fields }: Found): DependencyObject {
  return new DependencyObject(build.graph.addDependency(fields, span), readVariable);
}
