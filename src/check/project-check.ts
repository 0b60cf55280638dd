import type { Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Host } from '../host/host.js';
import type { ModuleTable } from '../interpreter/module.js';
import { Catalog } from './catalog.js';
import { Findings } from './findings.js';
import { ProjectOptions } from './project-options.js';
import { ANY, type Shape } from './shape.js';
import { SourceTree } from './source-tree.js';
import { Variables } from './variables.js';

/** After this many steps, a loop or a file is no longer read once for each way through it. */
const THOROUGH_STEPS = 300_000;

/** The state of one check. */
export class ProjectCheck {
  readonly findings = new Findings();
  readonly variables = new Variables();
  readonly catalog: Catalog;
  readonly tree: SourceTree;
  readonly options: ProjectOptions;
  readonly builtins: ReadonlyMap<string, Shape>;
  /** What the open loops assign. In their next round it exists, even above its assignment. */
  readonly loopAssignments: ReadonlySet<string>[] = [];
  /** Whether the known values keep this place from ever running. It is checked all the same, but not for them. */
  isUnreached = false;
  steps = 0;
  /** Each suggestion looks at every variable, so only this many are made. */
  private suggestions = 500;

  constructor(host: Host, modules: ModuleTable) {
    this.catalog = new Catalog(modules);
    this.tree = new SourceTree(host, this.findings);
    this.options = new ProjectOptions(this.catalog, this.findings);
    const machines = ['build', 'host', 'target'].map(
      (role) => [`${role}_machine`, this.catalog.shapeNamed('machine')] as const,
    );
    this.builtins = new Map([['meson', this.catalog.shapeNamed('meson')], ...machines]);
  }

  get isThorough(): boolean {
    return this.steps < THOROUGH_STEPS;
  }

  /** The shape of a variable or a built-in object, if it may exist here. */
  find(name: string): Shape | undefined {
    const shape = this.builtins.get(name) ?? this.variables.get(name);
    return shape ?? (this.loopAssignments.some((names) => names.has(name)) ? ANY : undefined);
  }

  read(name: string, span: Span): Shape {
    const shape = this.find(name);
    if (shape) return shape;
    const known = this.suggestions-- > 0 ? [...this.variables.names(), ...this.builtins.keys(), 'true', 'false'] : [];
    this.findings.error(`there is no variable '${name}'`, span, didYouMean(name, known));
    return ANY;
  }

  unreached<T>(action: () => T): T {
    const outer = this.isUnreached;
    this.isUnreached = true;
    try {
      return action();
    } finally {
      this.isUnreached = outer;
    }
  }
}
