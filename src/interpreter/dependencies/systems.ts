import { join } from 'node:path';
import { System } from '../../dependencies/system.js';
import type { MachineRole } from '../../graph/toolchain.js';
import type { Build } from '../build.js';
import { ProgramOverrides } from '../commands/overrides.js';

function systemOf(build: Build, role: MachineRole): System {
  const { toolchains } = build;
  return new System({
    host: build.host,
    reporter: build.reporter,
    machine: toolchains.machine(role),
    foreign: build.isCross && role === 'host',
    config: build.machineConfig[role],
    scratchDir: join(build.buildDir, 'meson-private', `find-${role}`),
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
export class Systems {
  private readonly systems: Partial<Record<MachineRole, System>> = {};

  constructor(private readonly build: Build) {}

  get(role: MachineRole): System {
    return (this.systems[role] ??= systemOf(this.build, role));
  }
}
