import { basename, join } from 'node:path';
import type { CrateTarget } from '../../graph/crate.js';
import { isRustSource } from '../../toolchain/languages.js';
import { sourcePaths } from '../sources.js';
import type { TargetContext } from '../target-context.js';

export type CrateContext = TargetContext<CrateTarget>;

export interface CrateSources {
  /** The absolute path of the root module. */
  readonly root: string;
  /** What must be made before rustc starts. It reports the other files that it reads by itself. */
  readonly generated: readonly string[];
}

function planCopy({ planner }: CrateContext, from: string, to: string): void {
  const [input, output] = [planner.relative(from), planner.relative(to)];
  planner.actions.push({
    description: `Copying ${output}`,
    commands: [{ argv: ['cp', '-f', '--', input, output] }],
    inputs: [input],
    outputs: [output],
  });
}

/** Plans the copies of structured sources, if they need any. */
export function planCrateSources(context: CrateContext): CrateSources {
  const { sources, crate, privateDir } = context.target;
  const root = sourcePaths(context, crate.root).find(isRustSource) ?? '';
  const generated = sources.flatMap((source) => (source.kind === 'file' ? [] : sourcePaths(context, source)));
  if (!crate.layout) return { root, generated };
  const top = join(privateDir, 'structured');
  for (const { folder, sources: members } of crate.layout) {
    for (const path of members.flatMap((source) => sourcePaths(context, source))) {
      const copy = join(top, folder, basename(path));
      planCopy(context, path, copy);
      generated.push(copy);
    }
  }
  return { root: join(top, basename(root)), generated };
}
