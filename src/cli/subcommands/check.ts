import { resolve } from 'node:path';
import { check } from '../../check/check.js';
import { counted } from '../../diagnostics/plural.js';
import { loadModuleFiles } from '../../interpreter/outside/files.js';
import { repeated, type Subcommand } from '../subcommand.js';

interface Flags {
  readonly json?: boolean;
  readonly module?: readonly string[];
  readonly fatalMesonWarnings?: boolean;
}

const REPORT_VERSION = 1;

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[dir]', 'the folder of the top meson.build (default: the current one)')
      .option('--json', 'print the report as JSON')
      .option('--module <file>', 'load the modules of a JavaScript file; may be repeated', repeated)
      .option('--fatal-meson-warnings', 'fail if there is a warning');
  },

  run({ host, output }, flags, [sourceDir = '.']) {
    const modules = loadModuleFiles((flags.module ?? []).map((file) => resolve(host.cwd, file)));
    const { diagnostics, files } = check({ sourceDir, host, modules });
    const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
    const warnings = diagnostics.length - errors;
    if (flags.json) output.line(JSON.stringify({ version: REPORT_VERSION, diagnostics, files }, undefined, 2));
    else {
      for (const diagnostic of diagnostics) output.diagnostic(diagnostic);
      output.line(
        `${counted(errors, 'error')} and ${counted(warnings, 'warning')} in ${counted(files.length, 'file')}`,
      );
    }
    return errors > 0 || (flags.fatalMesonWarnings && warnings > 0) ? 1 : 0;
  },
};
