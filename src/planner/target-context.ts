import type { Compilation } from '../graph/build-target.js';
import type { Project } from '../graph/project.js';
import type { Compiler, Language, Toolchain } from '../graph/toolchain.js';
import type { Setting } from '../toolchain/flags.js';
import type { Planner } from './planner.js';

/** A target, with the project, tools and options that it is built with. */
export class TargetContext<T extends Compilation = Compilation> {
  readonly project: Project;
  readonly toolchain: Toolchain;
  readonly setting: Setting;

  constructor(
    readonly planner: Planner,
    readonly target: T,
  ) {
    this.project = planner.project(target.project);
    this.toolchain = planner.graph.toolchains[target.machine];
    const settings = this.project.settings[target.machine];
    this.setting = (name) => target.overrideOptions[name] ?? settings[name];
  }

  compiler(language: Language): Compiler {
    const compiler = this.toolchain.compilers[language];
    if (!compiler) throw new Error(`the graph has no ${language} compiler for '${this.target.id}'`);
    return compiler;
  }

  /** What the project and then the whole build have added. */
  addedArguments(stage: 'compile' | 'link', language: Language): (readonly string[])[] {
    const { machine } = this.target;
    return [this.project.arguments, this.planner.graph.globalArguments].map(
      (added) => added[machine][stage][language] ?? [],
    );
  }
}
