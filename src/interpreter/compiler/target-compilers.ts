import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Compilation } from '../../graph/build-target.js';
import { hasLinkArguments } from '../../toolchain/checks/arguments.js';
import { familyOf } from '../../toolchain/families/index.js';
import { sanitizerArgs, type Setting } from '../../toolchain/flags.js';
import type { Build } from '../build.js';

/**
 * Once all targets are known, makes sure that their compilers can build them. The build machine's may not have been
 * looked for yet, and `b_sanitize` takes any words.
 */
export class TargetCompilers {
  constructor(private readonly build: Build) {
    build.finishers.push(() => {
      for (const target of build.graph.targets.values()) if ('languages' in target) this.check(target);
    });
  }

  private check({ overrideOptions, project, machine, languages, span }: Compilation): void {
    const { options, toolchains } = this.build;
    const setting: Setting = (name) => overrideOptions[name] ?? options.value(name, project, machine);
    const args = sanitizerArgs(setting, 'link');
    for (const compiler of languages.map((language) => toolchains.find(language, machine))) {
      if (compiler instanceof BuildError) throw compiler.locate(span);
      if (args.length === 0) continue;
      if (!familyOf(compiler).driver || hasLinkArguments(toolchains.prober(compiler, machine), args).wait()) continue;
      throw new BuildError(`${compiler.id} cannot build a program with ${args.join(' ')}`, {
        span,
        notes: ["check the option b_sanitize, and that the sanitizers' libraries are installed"],
      });
    }
  }
}
