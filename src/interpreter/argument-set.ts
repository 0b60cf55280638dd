import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import type { AddedArguments } from '../graph/project.js';
import type { Language, MachineRole } from '../graph/toolchain.js';

type Stage = 'compile' | 'link';

/** The arguments of one project, or the global ones. They are fixed once a target uses them. */
export class ArgumentSet {
  private readonly lists: Record<MachineRole, Record<Stage, Partial<Record<Language, string[]>>>> = {
    build: { compile: {}, link: {} },
    host: { compile: {}, link: {} },
  };
  private firstUse: Span | undefined;

  get added(): AddedArguments {
    return this.lists;
  }

  freeze(firstUse: Span): void {
    this.firstUse ??= firstUse;
  }

  assertOpen(functionName: string): void {
    if (!this.firstUse) return;
    throw new BuildError(
      `${functionName}() must come before the first build target or subproject that it would affect`,
      {
        notes: [{ message: 'move it above this', span: this.firstUse }],
      },
    );
  }

  add(machine: MachineRole, stage: Stage, language: Language, args: readonly string[]): void {
    (this.lists[machine][stage][language] ??= []).push(...args);
  }
}
