import { join } from 'node:path';
import { BuildError, createDiagnostic } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Host } from '../host/host.js';
import { isWithin } from '../host/paths.js';
import { readText } from '../host/text.js';
import { readArray } from '../options/definition.js';
import { parseIni } from '../options/ini.js';
import type { UserSettings } from '../options/user-settings.js';
import { isMadeByMeson, PRIVATE_DIR, SETTINGS_FILE } from './build-folder.js';

/** Meson keeps the user's command line as text, beside its pickles. */
function settingsOfMeson(host: Host, buildDir: string): Partial<UserSettings> {
  const path = join(buildDir, PRIVATE_DIR, 'cmd_line.txt');
  const sections = parseIni(readText(host, path) ?? '', path);
  const files = (key: string): readonly string[] =>
    readArray(key, sections.get('properties')?.entries.get(key)?.text ?? '');
  return {
    options: [...(sections.get('options')?.entries ?? [])].map(([key, { text }]) => [key, text]),
    nativeFiles: files('native_file'),
    crossFiles: files('cross_file'),
  };
}

/** What outlives a wipe. The environment does not: it is read anew. */
export function settingsToKeep(host: Host, buildDir: string, reporter: Reporter): Partial<UserSettings> {
  try {
    const settings = isMadeByMeson(host, buildDir)
      ? settingsOfMeson(host, buildDir)
      : SETTINGS_FILE.read(host, buildDir);
    return { ...settings, environment: undefined };
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    reporter.report(createDiagnostic('warning', `the earlier options are lost: ${error.message}`));
    return {};
  }
}

export function assertMayWipe(host: Host, buildDir: string): void {
  if (host.list(buildDir).length === 0 || host.status(join(buildDir, PRIVATE_DIR))?.kind === 'directory') return;
  throw new BuildError(`'${buildDir}' is not a build folder, so it is not wiped`, {
    notes: ['check the path, or leave out --wipe'],
  });
}

/** Empties a folder, but for these files. */
export function wipeFolder(host: Host, folder: string, kept: readonly string[]): void {
  for (const path of host.list(folder).map((name) => join(folder, name))) {
    if (!kept.some((file) => isWithin(path, file))) host.remove(path);
    else if (host.status(path, { followLinks: false })?.kind === 'directory') wipeFolder(host, path, kept);
  }
}
