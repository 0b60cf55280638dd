import { relative } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { CustomTarget } from '../../graph/command-target.js';
import type { ArgsOf } from '../../values/signature.js';
import { bool, many, oneOf, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { installMode } from '../install/mode.js';
import { installOutput } from '../install/rules.js';

const textOrFalse = oneOf(str, bool).check((value) => (value === true ? 'takes false, but never true' : undefined));

export const INSTALL_KEYWORDS = {
  install: bool.default(false),
  install_dir: many(textOrFalse).doc(
    'One folder for all outputs, or one for each, where `false` leaves an output out.',
  ),
  install_mode: installMode.since('0.47.0'),
  install_tag: many(textOrFalse).since('0.60.0').doc('One tag for all outputs, or one for each.'),
} as const;

export type InstallArgs = ArgsOf<typeof INSTALL_KEYWORDS>;

function forEachOutput(
  { name, outputs }: CustomTarget,
  argument: string,
  values: readonly (string | boolean)[],
): (string | undefined)[] {
  if (values.length > 1 && values.length !== outputs.length) {
    throw new BuildError(`'${argument}' has ${values.length} items, but '${name}' has ${outputs.length} outputs`, {
      argument,
      notes: ['give one item for all outputs, or one for each, with false for an output that has none'],
    });
  }
  return outputs
    .map((_, index) => values[values.length > 1 ? index : 0])
    .map((v) => (typeof v === 'string' ? v : undefined));
}

/** Installs the outputs of a target, each with its path below the target's output folder. */
export function installOutputs(call: BuiltinCall, target: CustomTarget, args: InstallArgs): void {
  const tags = forEachOutput(target, 'install_tag', args.install_tag);
  if (!args.install) return;
  if (args.install_dir.length === 0) {
    throw new BuildError("'install: true' needs the keyword argument 'install_dir'", { argument: 'install' });
  }
  const directories = forEachOutput(target, 'install_dir', args.install_dir);
  for (const [index, source] of target.outputs.entries()) {
    const directory = directories[index];
    if (directory === undefined) continue;
    const name = relative(target.outputDir, source);
    installOutput(call, target.id, { source, directory, name, mode: args.install_mode, tag: tags[index] });
  }
}
