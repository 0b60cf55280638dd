import type { Command } from 'commander';
import { purgeSubprojects, type PurgeOptions } from '../../runner/wraps/purge.js';
import { downloadSubprojects, runInSubprojects, updateSubprojects } from '../../runner/wraps/subprojects.js';
import { repeated, type Subcommand } from '../subcommand.js';
import { defineAction, refuseActions, withSelection, type ActionFlags } from '../wrap-actions.js';

interface Flags extends PurgeOptions {
  readonly reset?: boolean;
  readonly filter?: readonly string[];
}

export const subcommand: Subcommand<ActionFlags<'download' | 'update' | 'purge' | 'foreach', Flags>> = {
  define(command) {
    command.enablePositionalOptions();
    const action = (usage: string, description: string): Command =>
      withSelection(defineAction(command, usage, description));
    action('download [patterns...]', 'fetch the subprojects that are missing');
    action('update [patterns...]', 'bring subprojects in line with their wraps, and branches with upstream').option(
      '--reset',
      'set a folder with local edits aside, and fetch it afresh',
    );
    action('purge [patterns...]', 'remove what kaon has fetched')
      .option('--confirm', 'remove it, and do not only list it')
      .option('--include-cache', 'remove the downloaded archives too');
    action('foreach <command...>', "run a command in each subproject's folder")
      .option('--filter <pattern>', 'only in these subprojects; may be repeated', repeated)
      .passThroughOptions();
    refuseActions(command, ['checkout', 'packagefiles']);
  },

  run(context, { chosen: { name, flags, operands } }) {
    const selection = { ...flags, patterns: operands };
    switch (name) {
      case 'download':
        return downloadSubprojects(context, selection);
      case 'update':
        return updateSubprojects(context, selection, flags.reset ?? false);
      case 'purge':
        return purgeSubprojects(context, selection, flags);
      case 'foreach':
        return runInSubprojects(context, { ...flags, patterns: flags.filter ?? [] }, operands);
    }
  },
};
