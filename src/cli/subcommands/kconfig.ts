import { Argument } from 'commander';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { tuneForShortRun } from '../../host/v8-tuning.js';
import { olddefconfig, oldconfig, savedefconfig } from '../../runner/kconfig/update.js';
import { why } from '../../runner/kconfig/why.js';
import { Workspace } from '../../runner/kconfig/workspace.js';
import type { Subcommand } from '../subcommand.js';

interface Flags {
  readonly C?: string;
  readonly output?: string;
  readonly strict?: boolean;
}

const ACTIONS = {
  olddefconfig: 'give every unset symbol its default',
  oldconfig: 'ask about the symbols that are new',
  menuconfig: 'edit the configuration in an installed front end',
  savedefconfig: 'write only the lines that differ from the defaults',
  why: 'show what sets SYMBOL, or keeps it off',
};

const HELP = `
Actions:
${Object.entries(ACTIONS)
  .map(([name, summary]) => `  ${name.padEnd(15)}${summary}`)
  .join('\n')}

Without -C, the configuration is the file that KCONFIG_CONFIG names, or else .config.`;

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .usage('[options] <action> [SYMBOL] [KCONFIG]')
      .addArgument(new Argument('<action>', 'what to do').choices(Object.keys(ACTIONS)))
      .argument(
        '[operands...]',
        "the symbol for 'why'; then the top Kconfig file (default: that of the build folder, or Kconfig)",
      )
      .option('-C <folder>', 'use the tree and the .config of this build folder')
      .option('-o, --output <file>', 'for savedefconfig: where to write (default: defconfig)')
      .option('--strict', 'for olddefconfig: fail if a line does not take effect')
      .addHelpText('after', HELP);
  },

  async run(context, flags, [action, ...operands]) {
    const [symbol, kconfig, extra] = action === 'why' ? operands : ['', ...operands];
    if (symbol === undefined) throw new BuildError("'why' needs the name of a symbol");
    if (extra !== undefined) throw new BuildError(`'${action}' takes one Kconfig file, so '${extra}' is too much`);
    if (flags.output !== undefined && action !== 'savedefconfig')
      throw new BuildError('--output is only for savedefconfig');
    if (flags.strict && action !== 'olddefconfig') throw new BuildError('--strict is only for olddefconfig');
    tuneForShortRun();
    const workspace = await Workspace.open(context, { kconfig, folder: flags.C });
    if (action === 'savedefconfig') return savedefconfig(context, workspace, flags.output);
    if (action === 'why') return why(context, workspace, symbol);
    workspace.restore();
    if (action === 'olddefconfig') return olddefconfig(context, workspace, flags.strict === true);
    if (action === 'oldconfig') return oldconfig(context, workspace);
    return (await import('../../runner/kconfig/menuconfig.js')).menuconfig(context, workspace);
  },
};
