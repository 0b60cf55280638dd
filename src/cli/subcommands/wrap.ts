import type { Command } from 'commander';
import { checkWraps } from '../../runner/wraps/check.js';
import { RegistryCommands } from '../../runner/wraps/registry.js';
import { WrapDb } from '../../wrap/wrapdb.js';
import type { Subcommand } from '../subcommand.js';
import { defineAction, refuseActions, withSelection, withSourceDir, type ActionFlags } from '../wrap-actions.js';

type Action = 'list' | 'search' | 'info' | 'install' | 'update' | 'status' | 'check';

export const subcommand: Subcommand<ActionFlags<Action, { readonly wrapdb?: string; readonly force?: boolean }>> = {
  define(command) {
    const online = (usage: string, description: string): Command =>
      defineAction(command, usage, description).option('--wrapdb <url>', "the WrapDB's address (or KAON_WRAPDB_URL)");
    online('list', "list the WrapDB's wraps");
    online('search <text>', 'find wraps by their names, or by what they provide');
    online('info <name>', "list a wrap's versions");
    withSourceDir(online('install <names...>', 'add the newest version of wraps to the project'));
    withSelection(online('update [patterns...]', "replace the project's wraps with their newest versions")).option(
      '--force',
      'also those that were edited, or did not come from the WrapDB',
    );
    withSelection(online('status [patterns...]', "compare the project's wraps with the WrapDB's"));
    withSelection(defineAction(command, 'check [wraps...]', 'apply the review rules to wraps, by name or by path'));
    refuseActions(command, ['promote', 'update-db']);
  },

  run(context, { chosen: { name, flags, operands } }) {
    const selection = { ...flags, patterns: operands };
    if (name === 'check') return checkWraps(context, selection);
    const database = new WrapDb(context.host, flags.wrapdb, (text) => context.output.progress(text));
    const commands = new RegistryCommands(context, database);
    switch (name) {
      case 'list':
        return commands.list();
      case 'search':
      case 'info':
        return commands[name](operands[0] ?? '');
      case 'install':
        return commands.install(flags.sourcedir, operands);
      case 'update':
        return commands.update(selection, flags.force ?? false);
      case 'status':
        return commands.status(selection);
    }
  },
};
