import { Reporter } from '../../diagnostics/reporter.js';
import { GraphBuilder } from '../../graph/builder.js';
import type { GeneratedList } from '../../graph/command-target.js';
import type { Target } from '../../graph/graph.js';
import type { GeneratedListId, TargetId } from '../../graph/inputs.js';
import { readOnly } from '../../host/change-watch.js';
import { Journal } from '../../host/files/journal.js';
import { NOT_YET_KNOWN } from '../../toolchain/checks/scheduler.js';
import type { Build } from '../build.js';
import type { FunctionTable } from '../dispatch.js';
import { Scope } from '../scope.js';
import { Singletons } from '../singletons.js';

/** Has the real graph's nodes, and keeps to itself the dependencies that the scout adds. */
class ShadowGraph extends GraphBuilder {
  constructor(private readonly real: Build) {
    super(real.buildDir);
    for (const [id, dependency] of real.graph.dependencies) this.dependencies.set(id, dependency);
  }

  override target(id: TargetId): Target {
    return this.real.graph.target(id);
  }

  override generatedList(id: GeneratedListId): GeneratedList {
    return this.real.graph.generatedList(id);
  }
}

/** A project like this one, in which built-ins print nothing, change no file and add nothing to the real graph. */
export function shadowOf(scope: Scope, functions: FunctionTable): Scope {
  const real = scope.build;
  const host = readOnly(real.host, NOT_YET_KNOWN);
  const build: Build = {
    ...real,
    host,
    graph: new ShadowGraph(real),
    functions,
    reporter: new Reporter(),
    journal: new Journal(host),
    state: new Singletons<Build>(() => build),
    finishers: [],
  };
  const shadow = new Scope(build, scope.place);
  shadow.info = scope.info;
  for (const role of ['build', 'host'] as const) {
    for (const language of scope.languages[role]) shadow.languages[role].add(language);
  }
  return shadow;
}
