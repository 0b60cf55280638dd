import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { Planner } from '../planner.js';

const byPlanner = new WeakMap<Planner, PlannedOutputs>();

/** The names that only planning settles: what generators make for each target, and run and alias targets. */
export class PlannedOutputs {
  /** A target may reach one generated list twice: directly, and through a dependency or another list. */
  readonly lists = new Set<string>();
  private readonly owners = new Map<string, Span>();

  private constructor(planner: Planner) {
    for (const target of planner.graph.targets) {
      if (target.kind === 'custom' && target.command.length === 0) continue;
      for (const path of target.outputs) this.owners.set(planner.relative(path), target.span);
    }
  }

  static of(planner: Planner): PlannedOutputs {
    const outputs = byPlanner.get(planner) ?? new PlannedOutputs(planner);
    byPlanner.set(planner, outputs);
    return outputs;
  }

  claim(name: string, span: Span): void {
    const owner = this.owners.get(name);
    if (owner) {
      const notes =
        owner === span
          ? ['two of its inputs have one name; preserve_path_from keeps their folders']
          : [{ message: 'the other one is declared here', span: owner }];
      throw new BuildError(`two rules make '${name}'`, { span, notes });
    }
    this.owners.set(name, span);
  }
}
