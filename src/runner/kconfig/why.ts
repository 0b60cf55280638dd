import { relative } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { Explainer, traceReasons } from '../../kconfig/explain.js';
import type { Place } from '../../kconfig/model.js';
import type { RunContext } from '../output.js';
import type { Workspace } from './workspace.js';

/** How far the causes of causes are followed. */
const MAX_DEPTH = 4;

export function why({ host, output }: RunContext, workspace: Workspace, name: string): number {
  const { prefix } = workspace.recipe;
  const configuration = workspace.resolve();
  const { symbols, order } = configuration.tree;
  const bare = name.startsWith(prefix) ? name.slice(prefix.length) : name;
  const symbol = [symbols.get(bare), symbols.get(name)].find((candidate) => candidate?.type);
  if (!symbol) {
    throw new BuildError(`no Kconfig file defines ${prefix}${bare}`, {
      notes: didYouMean(
        bare,
        order.map((one) => one.name),
      ),
    });
  }
  const at = ({ file, line }: Place): string => `${relative(host.cwd, file)}:${line}`;
  const explainer = new Explainer(configuration);
  const heading = output.colors.bold(`${prefix}${symbol.name} is ${explainer.valueOf(symbol)}`);
  output.line(`${heading} (${symbol.type}, defined at ${symbol.entries.map(at).join(' and ')})`);
  for (const { depth, subject, reason } of traceReasons(explainer, symbol, MAX_DEPTH)) {
    const about = subject === symbol ? '' : `${subject.name}: `;
    output.line(`${'  '.repeat(depth + 1)}${about}${reason.message}${reason.place ? ` (${at(reason.place)})` : ''}`);
  }
  return 0;
}
