import { BuildError } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { joinWords } from '../host/shell-words.js';

export function runPostconfScripts(host: Host, reporter: Reporter, graph: Graph, selfCommand: readonly string[]): void {
  for (const { stage, command, span } of graph.scripts) {
    if (stage !== 'postconf') continue;
    const argv = command.map((word) => (typeof word === 'string' ? word : word.path));
    const env = {
      ...host.env,
      MESON_SOURCE_ROOT: graph.sourceDir,
      MESON_BUILD_ROOT: graph.buildDir,
      MESONINTROSPECT: joinWords([...selfCommand, 'introspect']),
    };
    reporter.status(`Running postconf script ${joinWords(argv)}`);
    const { status, stdout, stderr, startError } = host.run({ argv, env });
    const output = (stdout + stderr).trimEnd();
    if (output !== '') reporter.status(output);
    if (status !== 0)
      throw new BuildError(`the postconf script failed: ${startError ?? `exit status ${status}`}`, { span });
  }
}
