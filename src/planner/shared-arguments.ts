import type { Settings } from '../graph/project.js';
import type { Compiler, Machine } from '../graph/toolchain.js';
import { compileOptionArgs, includeArgs } from '../toolchain/flags.js';

interface OfCompiler {
  readonly program: readonly string[];
  readonly options: Map<Settings, readonly string[]>;
  readonly includes: Map<string, readonly string[]>;
}

/** The compile arguments that many targets have in common, each worked out once. */
export class SharedArguments {
  private readonly byCompiler = new Map<Compiler, OfCompiler>();

  constructor(private readonly relative: (path: string) => string) {}

  /** The compiler's command, behind its launcher. */
  program(compiler: Compiler): readonly string[] {
    return this.of(compiler).program;
  }

  /** What a project's options ask of a compile. */
  options(compiler: Compiler, machine: Machine, settings: Settings): readonly string[] {
    const { options } = this.of(compiler);
    let args = options.get(settings);
    if (!args) options.set(settings, (args = compileOptionArgs(compiler, machine, (name) => settings[name])));
    return args;
  }

  include(compiler: Compiler, folder: string, system: boolean): readonly string[] {
    if (system) return includeArgs(compiler, this.relative(folder), true);
    const { includes } = this.of(compiler);
    let args = includes.get(folder);
    if (!args) includes.set(folder, (args = includeArgs(compiler, this.relative(folder))));
    return args;
  }

  private of(compiler: Compiler): OfCompiler {
    let known = this.byCompiler.get(compiler);
    if (!known) {
      known = { program: [...compiler.launcher, ...compiler.command], options: new Map(), includes: new Map() };
      this.byCompiler.set(compiler, known);
    }
    return known;
  }
}
