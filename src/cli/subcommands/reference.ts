import { resolve } from 'node:path';
import { adoptModules } from '../../interpreter/outside/adopt.js';
import { loadModuleFiles } from '../../interpreter/outside/files.js';
import { modulePage } from '../../interpreter/reference-page.js';
import type { Subcommand } from '../subcommand.js';

export const subcommand: Subcommand = {
  define(command) {
    command.argument('<file...>', "a module file, as 'kaon setup --module' takes");
  },

  run({ host, output }, _flags, files) {
    const modules = adoptModules(loadModuleFiles(files.map((file) => resolve(host.cwd, file))));
    const pages = Object.entries(modules).map(([name, definition]) => String(modulePage(name, definition)));
    output.write(pages.join('\n'));
    return 0;
  },
};
