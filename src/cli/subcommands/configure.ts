import { join, resolve } from 'node:path';
import type { Option } from '../../graph/project.js';
import { parseOptionKey } from '../../options/assignment.js';
import { FEATURE_STATES, optionText } from '../../options/definition.js';
import { finishSetup } from '../../runner/finish-setup.js';
import type { Output } from '../../runner/output.js';
import { loadUserSettings } from '../../setup/build-folder.js';
import { changeOptions, listOptions, listSourceOptions } from '../../setup/stored-options.js';
import { openStore } from '../../toolchain/cache/store.js';
import { defineOptionFlags, settingsOf, type OptionFlags } from '../option-flags.js';
import { repeated, type Subcommand } from '../subcommand.js';

interface Flags extends OptionFlags {
  readonly U?: readonly string[];
  readonly clearcache?: boolean;
}

const HEADINGS: Readonly<Record<Option['section'], string>> = {
  core: 'Core options',
  backend: 'Backend options',
  base: 'Base options',
  compiler: 'Compiler options',
  directory: 'Directories',
  test: 'Testing options',
  user: 'Project options',
};
/** A longer value pushes its description along, and leaves the other rows as they are. */
const VALUE_WIDTH = 24;

function shownValue({ name, value }: Option): string {
  if (name === 'install_umask' && typeof value === 'number') return value.toString(8).padStart(4, '0');
  return typeof value === 'object' ? `[${value.join(', ')}]` : optionText(value);
}

function allowedValues({ name, type, choices, min, max }: Option): string {
  const bounds = [...(min === undefined ? [] : [`>= ${min}`]), ...(max === undefined ? [] : [`<= ${max}`])];
  const allowed = type === 'feature' ? FEATURE_STATES : (choices ?? bounds);
  return allowed.length === 0 || name === 'install_umask' ? '' : ` [${allowed.join(', ')}]`;
}

function printOptions(output: Output, options: readonly Option[]): void {
  const groups = new Map<string, Option[]>(Object.values(HEADINGS).map((heading) => [heading, []]));
  for (const option of options) {
    const { subproject } = parseOptionKey(option.name);
    const heading = subproject === undefined ? HEADINGS[option.section] : `Subproject ${subproject}`;
    groups.set(heading, [...(groups.get(heading) ?? []), option]);
  }
  const { bold, green, dim } = output.colors;
  const width = Math.max(...options.map(({ name }) => name.length));
  for (const [heading, members] of groups) {
    if (members.length > 0) output.line(`\n${bold(heading)}`);
    for (const option of members) {
      const columns = [green(option.name.padEnd(width)), shownValue(option).padEnd(VALUE_WIDTH), option.description];
      output.line(`  ${columns.join('  ')}${dim(allowedValues(option))}`);
    }
  }
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[builddir]', 'a build folder, or a source folder whose options to list (default: the current one)')
      .option('-U <option>', 'take back the value that was set for an option; may be repeated', repeated)
      .option('--clearcache', 'empty the check cache, and have the next build look for everything anew')
      .option('--no-pager', 'as in Meson; kaon starts no pager');
    defineOptionFlags(command);
  },

  async run(context, flags, [dir = '.']) {
    const { host, output } = context;
    await finishSetup(context, dir);
    const folder = resolve(host.cwd, dir);
    const changes = { set: settingsOf(flags), unset: flags.U ?? [], force: flags.clearcache };
    if (changes.set.length > 0 || changes.unset.length > 0 || flags.clearcache) {
      changeOptions(host, folder, changes, output);
      if (flags.clearcache) openStore(host)?.clear();
    } else if (host.status(join(folder, 'meson.build'))) {
      output.line(
        `Source dir: ${folder}\nNo build file is run, so default_options and compilers have no part in this.`,
      );
      printOptions(output, listSourceOptions(host, folder));
    } else {
      output.line(`Source dir: ${loadUserSettings(host, folder).sourceDir}\nBuild dir: ${folder}`);
      printOptions(output, listOptions(host, folder));
    }
    return 0;
  },
};
