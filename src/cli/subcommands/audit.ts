import { audit, type AuditOptions } from '../../runner/vendor/audit.js';
import { repeated, type Subcommand } from '../subcommand.js';

export const subcommand: Subcommand<AuditOptions> = {
  define(command) {
    command
      .requiredOption('--db <dir>', 'a folder of OSV advisories; it may be given many times', repeated)
      .option('--sourcedir <dir>', "the project's top folder", '.')
      .option('--json', 'print the report as JSON');
  },
  run: audit,
};
