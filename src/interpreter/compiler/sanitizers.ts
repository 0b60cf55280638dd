import { BuildError } from '../../diagnostics/diagnostic.js';
import { hasLinkArguments } from '../../toolchain/checks/arguments.js';
import { familyOf } from '../../toolchain/families/index.js';
import { sanitizerArgs, type Setting } from '../../toolchain/flags.js';
import type { Build } from '../build.js';

/** `b_sanitize` takes any words, so once all targets are known, their compilers are asked whether they have them. */
export class SanitizerCheck {
  constructor({ finishers, graph, options, toolchains }: Build) {
    finishers.push(() => {
      for (const target of graph.targets.values()) {
        if (!('languages' in target)) continue;
        const setting: Setting = (name) =>
          target.overrideOptions[name] ?? options.value(name, target.project, target.machine);
        const args = sanitizerArgs(setting, 'link');
        for (const language of args.length > 0 ? target.languages : []) {
          const compiler = toolchains.require(language, target.machine);
          if (!familyOf(compiler).driver) continue;
          if (hasLinkArguments(toolchains.prober(compiler, target.machine), args).wait()) continue;
          throw new BuildError(`${compiler.id} cannot build a program with ${args.join(' ')}`, {
            span: target.span,
            notes: ["check the option b_sanitize, and that the sanitizers' libraries are installed"],
          });
        }
      }
    });
  }
}
