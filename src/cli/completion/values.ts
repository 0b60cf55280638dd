// The values of flags and operands, by the names that their usage gives them.

import { join, resolve } from 'node:path';
import type { Graph } from '../../graph/graph.js';
import type { Option } from '../../graph/project.js';
import type { Host } from '../../host/host.js';
import { FEATURE_STATES } from '../../options/definition.js';
import { uniqueNames } from '../../runner/target-names.js';
import { isConfigured, loadBuildFolder } from '../../setup/build-folder.js';
import { listOptions, listSourceOptions } from '../../setup/stored-options.js';
import { after, offerOf, type Offer } from './offer.js';

export interface Situation {
  readonly host: Host;
  /** The value of `-C`, and the operands. */
  readonly folder: string | undefined;
  readonly operands: readonly string[];
  /** As much of the value as is typed. */
  readonly typed: string;
}

function pathOf({ cwd, env }: Host, word: string): string {
  return resolve(
    cwd,
    word.replace(/^~(?=\/|$)/, () => env['HOME'] ?? '~'),
  );
}

function graphOf({ host, folder = '.' }: Situation): Graph {
  return loadBuildFolder(host, pathOf(host, folder));
}

/** Those of a build folder on the line; before the first setup, the built-in ones and those of the option file. */
function optionsOf({ host, operands }: Situation): Option[] {
  const folders = [...operands, '.'].map((word) => pathOf(host, word));
  const buildDir = folders.find((folder) => isConfigured(host, folder));
  if (buildDir !== undefined) return listOptions(host, buildDir);
  return listSourceOptions(host, folders.find((folder) => host.status(join(folder, 'meson.build'))) ?? host.cwd);
}

function optionNames(options: readonly Option[], ending: string): Offer['candidates'] {
  return options.map(({ name, description }) => ({ text: name + ending, description }));
}

function setting(situation: Situation): Offer {
  const options = optionsOf(situation);
  const [, name, value = ''] = /^([^=]*)=(.*)$/s.exec(situation.typed) ?? [];
  if (name === undefined) return offerOf('names', optionNames(options, '='));
  const { type, choices } = options.find((option) => option.name === name) ?? {};
  const values = type === 'boolean' ? ['true', 'false'] : type === 'feature' ? FEATURE_STATES : choices;
  const earlierItems = type === 'array' ? value.slice(0, value.lastIndexOf(',') + 1) : '';
  return after(`${name}=${earlierItems}`, values ? offerOf('words', values) : offerOf('files'));
}

function tests(situation: Situation): Offer {
  return offerOf(
    'words',
    graphOf(situation).tests.map(({ name }) => name),
  );
}

function suites(situation: Situation): Offer {
  const names = graphOf(situation).tests.flatMap((test) => test.suites);
  return offerOf(
    'words',
    names.flatMap((name) => [name, name.slice(name.indexOf(':') + 1)]),
  );
}

/** A key with a subcommand's name is for that one alone. */
const VALUES: Readonly<Record<string, (situation: Situation) => Offer>> = {
  'option=value': setting,
  option: (situation) => offerOf('words', optionNames(optionsOf(situation), '')),
  targets: (situation) => offerOf('words', uniqueNames(graphOf(situation))),
  suite: suites,
  'test names': tests,
  'test --exclude': tests,
  'test --setup': (situation) =>
    offerOf(
      'words',
      graphOf(situation).testSetups.map(({ name }) => name),
    ),
  'introspect builddir': () => offerOf('files'),
};

/** `place` is a subcommand's name with that of a flag or an operand. */
export function valuesFor(place: string, placeholder: string, situation: Situation): Offer {
  const known = VALUES[place] ?? VALUES[placeholder];
  if (known) return known(situation);
  if (/(dir|folder)s?$/.test(placeholder)) return offerOf('folders');
  return offerOf(/^(file|source|program|command|operand|path)s?$/.test(placeholder) ? 'files' : 'words');
}
