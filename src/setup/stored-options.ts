import { join, resolve } from 'node:path';
import { sectionPath } from '../backend/introspection/index.js';
import { describeOption } from '../backend/introspection/project.js';
import { BuildError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Option } from '../graph/project.js';
import type { Host } from '../host/host.js';
import type { Assignment } from '../options/assignment.js';
import { findOptionFile, readOptionFile } from '../options/option-file.js';
import type { OptionDeclarations } from '../options/store.js';
import { mergeOptions, type UserSettings } from '../options/user-settings.js';
import {
  DECLARATIONS_FILE,
  loadStored,
  loadUserSettings,
  readPending,
  SETTINGS_FILE,
  type StoredSettings,
} from './build-folder.js';
import { withBuildFolder } from './folder-lock.js';
import { openOptions } from './option-store.js';

type Warn = (diagnostic: Diagnostic) => void;

function remembered(assignments: readonly Assignment[]): Assignment[] {
  return assignments.map((assignment) => ({ ...assignment, remembered: true }));
}

/** Works out every option's value without running a build file. Option files are read again, as they may have changed. */
function replay(
  host: Host,
  settings: StoredSettings,
  declarations: OptionDeclarations,
  newKeys: readonly string[] = [],
  warn: Warn = () => {},
): Option[] {
  const { options } = openOptions(host, settings, newKeys, warn);
  for (const project of declarations.projects) {
    const path = findOptionFile(host, project.sourceDir);
    options.addProject({
      ...project,
      definitions: path === undefined ? [] : readOptionFile(host, path),
      defaults: remembered(project.defaults),
      callerDefaults: remembered(project.callerDefaults),
    });
  }
  for (const [language, machine] of declarations.languages) options.declareArguments(language, machine);
  for (const [definition, machine] of declarations.toolOptions) options.declare(definition, machine);
  return options.describe();
}

/** The options of a build folder, as its next build will have them. */
export function listOptions(host: Host, dir: string): Option[] {
  return replay(host, loadUserSettings(host, dir), loadStored(host, dir, DECLARATIONS_FILE));
}

/** The built-in options, and those in a project's option file, before any setup. */
export function listSourceOptions(host: Host, sourceDir: string): Option[] {
  const settings = { sourceDir, options: [], nativeFiles: [], crossFiles: [], environment: {}, portable: false };
  const main = { id: '', subproject: '', sourceDir, definitions: [], defaults: [], callerDefaults: [], forced: [] };
  return replay(host, settings, { projects: [main], languages: [], toolOptions: [] });
}

export interface OptionChanges {
  readonly set: UserSettings['options'];
  /** Keys whose values the user takes back. */
  readonly unset: readonly string[];
  /** Makes the next build configure again, even if no value changes. */
  readonly force?: boolean;
}

interface Listener {
  errorLine(text: string): void;
  diagnostic(warning: Diagnostic): void;
}

/** Checks and stores new values. The next build sees that they have changed, and configures again. */
export function changeOptions(host: Host, dir: string, changes: OptionChanges, listener: Listener): void {
  const buildDir = resolve(host.cwd, dir);
  // The lock must not be made in a folder that is no build folder.
  if (!readPending(host, buildDir)) loadUserSettings(host, buildDir);
  withBuildFolder(host, buildDir, {
    status: (text) => listener.errorLine(text),
    work: () => storeChanges(host, buildDir, changes, (warning) => listener.diagnostic(warning)),
  });
}

function storeChanges(host: Host, buildDir: string, { set, unset, force }: OptionChanges, warn: Warn): void {
  if (readPending(host, buildDir)) {
    throw new BuildError(`a setup of '${buildDir}' has just been cut short`, { notes: ['run this command again'] });
  }
  const earlier = loadUserSettings(host, buildDir);
  const declarations = loadStored(host, buildDir, DECLARATIONS_FILE);
  const kept = earlier.options.filter(([key]) => !unset.includes(key));
  const settings = { ...earlier, options: mergeOptions(kept, set) };
  const options = replay(
    host,
    settings,
    declarations,
    set.map(([key]) => key),
    warn,
  );

  const names = [...options.map(({ name }) => name), ...earlier.options.map(([key]) => key)];
  const unknown = unset.find((key) => !names.includes(key));
  if (unknown !== undefined) {
    throw new BuildError(`the option '${unknown}' has not been set`, { notes: didYouMean(unknown, names) });
  }
  const bytes = SETTINGS_FILE.serialize(settings);
  if (Buffer.compare(bytes, SETTINGS_FILE.serialize(earlier)) === 0 && !force) return;
  host.writeFile(SETTINGS_FILE.path(buildDir), bytes);
  host.writeFile(join(buildDir, sectionPath('buildoptions')), JSON.stringify(options.map(describeOption)));
}
