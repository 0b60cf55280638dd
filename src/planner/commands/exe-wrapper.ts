import { BuildError } from '../../diagnostics/diagnostic.js';
import type { BuildTarget } from '../../graph/build-target.js';
import type { CommandWord } from '../../graph/inputs.js';
import type { GraphIndex, NodeLookup } from '../../graph/lookup.js';

/** The executable of this build that a word names, if it names one. */
export function builtExecutable(nodes: NodeLookup, word: CommandWord | undefined): BuildTarget | undefined {
  if (typeof word !== 'object' || word.kind !== 'output') return undefined;
  const target = nodes.target(word.target);
  return target.kind === 'executable' ? target : undefined;
}

/** The words that must go before a command, because its program was built for another machine. */
export function exeWrapperFor(nodes: GraphIndex, command: readonly CommandWord[]): readonly string[] {
  const executable = builtExecutable(nodes, command[0]);
  if (!executable) return [];
  const { needsExeWrapper, exeWrapper } = nodes.graph.toolchains[executable.machine];
  if (!needsExeWrapper) return [];
  if (exeWrapper) return exeWrapper;
  throw new BuildError(`'${executable.name}' is built for another machine, so it cannot run during the build`, {
    notes: ['build it with native: true, or name an exe_wrapper in the [binaries] section of the cross file'],
  });
}
