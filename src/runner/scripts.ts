import { BuildError, createDiagnostic } from '../diagnostics/diagnostic.js';
import type { Graph } from '../graph/graph.js';
import type { Script } from '../graph/install.js';
import { runAttached } from '../host/processes/attached-process.js';
import type { Environment } from '../host/host.js';
import { joinWords } from '../host/shell-words.js';
import { exeWrapperFor } from '../planner/commands/exe-wrapper.js';
import { Planner } from '../planner/planner.js';
import { toExitStatus } from './ninja.js';
import type { RunContext } from './output.js';

/** Runs the install or dist scripts of a project, in its build folder. */
export class ScriptRunner {
  private readonly planner: Planner;

  constructor(
    private readonly context: RunContext,
    private readonly graph: Graph,
    private readonly announce: (text: string) => void,
  ) {
    this.planner = new Planner(graph, context.selfCommand);
  }

  /** Gives the script's exit status, and tells of a failure. */
  async run({ command, stage, span }: Script, variables: Environment, skip = false): Promise<number> {
    const { host, output, selfCommand } = this.context;
    const words = command.map((word, index) => {
      if (typeof word === 'string') return word;
      return index === 0 || stage === 'dist' ? word.path : this.planner.relative(word.path);
    });
    this.announce(`Running custom ${stage} script '${words.join(' ')}'`);
    if (skip) return 0;
    const env = {
      ...host.env,
      MESON_SOURCE_ROOT: this.graph.sourceDir,
      MESON_BUILD_ROOT: this.graph.buildDir,
      MESONINTROSPECT: joinWords([...selfCommand, 'introspect']),
      ...variables,
    };
    const argv = [...exeWrapperFor(this.planner, command), ...words];
    const { status, startError } = await runAttached({ argv, cwd: this.graph.buildDir, env });
    if (startError) throw new BuildError(`cannot run the ${stage} script '${argv[0]}': ${startError}`, { span });
    const exitStatus = toExitStatus(status);
    if (exitStatus !== 0) {
      output.diagnostic(createDiagnostic('error', `this ${stage} script failed with status ${exitStatus}`, { span }));
    }
    return exitStatus;
  }
}
