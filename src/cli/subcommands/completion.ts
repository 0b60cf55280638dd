import { Argument } from 'commander';
import bash from '../completion/kaon.bash?raw';
import zsh from '../completion/kaon.zsh?raw';
import type { Subcommand } from '../subcommand.js';

const SCRIPTS: Readonly<Record<string, string>> = { bash, zsh };

const HELP = `
To turn it on, put a line in the shell's start-up file:
  ~/.bashrc   eval "$(kaon completion bash)"
  ~/.zshrc    eval "$(kaon completion zsh)"     (after compinit)`;

export const subcommand: Subcommand = {
  define(command) {
    command.addArgument(new Argument('<shell>', 'the shell').choices(Object.keys(SCRIPTS))).addHelpText('after', HELP);
  },
  run({ output }, _flags, [shell = '']) {
    output.write(SCRIPTS[shell] ?? '');
    return 0;
  },
};
