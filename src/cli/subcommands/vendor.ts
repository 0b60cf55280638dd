import { InvalidArgumentError, Option } from 'commander';
import { check, listOutdated, listUnused } from '../../runner/vendor/queries.js';
import { vendor, type VendorOptions } from '../../runner/vendor/vendor.js';
import type { UpdateRequest } from '../../vendor/model.js';
import { projectRoot, readProject } from '../../vendor/project.js';
import type { Subcommand } from '../subcommand.js';

type Flags = Omit<VendorOptions, 'update'> & {
  readonly sourcedir: string;
  readonly update?: UpdateRequest | true;
  readonly check?: true;
  readonly outdated?: true;
  readonly unused?: true;
};

function updateRequest(text: string, earlier: unknown): UpdateRequest {
  if (earlier !== undefined) throw new InvalidArgumentError('Update one package at a time.');
  const [, name, version] = /^(\w[^@\s]*)(?:@(\w\S*))?$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('It must be NAME or NAME@VERSION.');
  return { name, version };
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    const [changing, reports] = [
      ['dryRun', 'update', 'force'],
      ['licenseMap', 'sbom'],
    ];
    const listing = [...changing, ...reports, 'check', 'fetch'];
    command
      .option('--sourcedir <dir>', "the project's top folder", '.')
      .addOption(new Option('-n, --dry-run', 'print the plan, and change nothing').conflicts(reports))
      .option('--update [name[@version]]', 'repin one package, or all', updateRequest)
      .addOption(new Option('--check', 'fail if the tree is not what the locks and patches give').conflicts(changing))
      .addOption(new Option('--outdated', 'list newer versions').conflicts([...listing, 'unused']))
      .addOption(new Option('--unused', 'list dependencies that nothing needs').conflicts(listing))
      .option('--fetch', 'get the packages where only the manifest is kept; with --check, get originals to compare')
      .option('--force', 'make every package again, and discard edits in them')
      .option('--license-map <file>', "write each package's licence as JSON")
      .option('--sbom <file>', 'write a CycloneDX bill of materials');
  },
  run(context, { sourcedir, update, ...flags }) {
    const { host, output } = context;
    const root = projectRoot(host, sourcedir);
    const query = flags.check ? check : flags.outdated ? listOutdated : flags.unused && listUnused;
    if (!query) return vendor(context, root, { ...flags, update: update === true ? {} : update });
    const options = { mayDownload: true, status: (text: string) => output.errorLine(text) };
    return readProject(host, root, options, (project) => query(context, project, flags));
  },
};
