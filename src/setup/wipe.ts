import { basename, dirname, join } from 'node:path';
import { BuildError, createDiagnostic } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Host } from '../host/host.js';
import { isWithin, PRIVATE_DIR } from '../host/paths.js';
import { readText } from '../host/text.js';
import { readArray } from '../options/definition.js';
import { parseIni } from '../options/ini.js';
import type { UserSettings } from '../options/user-settings.js';
import { GRAPH_FILE, isMadeByMeson, SETTINGS_FILE, type StoredSettings } from './build-folder.js';
import { isUnused, wasOnceUnused } from './new-folder.js';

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
export function settingsToKeep(host: Host, buildDir: string, reporter: Reporter): Partial<StoredSettings> {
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

function whyNotWipe(host: Host, buildDir: string): string | undefined {
  const names = host.list(buildDir);
  const sign = ['.git', '.hg', '.svn', 'meson.build'].find((name) => names.includes(name));
  if (sign !== undefined) return `has a ${sign}, as a source folder does`;
  // A setup that fails leaves a private folder wherever it was pointed, but ignore files only in a folder of its own.
  const wasEmpty = names.includes(PRIVATE_DIR) && wasOnceUnused(host, buildDir);
  const stored = host.list(join(buildDir, PRIVATE_DIR));
  const wasSetUp = [SETTINGS_FILE.name, GRAPH_FILE.name, 'cmd_line.txt'].some((name) => stored.includes(name));
  return wasEmpty || wasSetUp || isUnused(host, buildDir) ? undefined : 'is not a build folder';
}

export function assertMayWipe(host: Host, buildDir: string): void {
  const reason = whyNotWipe(host, buildDir);
  if (reason === undefined) return;
  throw new BuildError(`'${buildDir}' ${reason}, so it is not wiped`, {
    notes: ['check the path, or leave out --wipe'],
  });
}

/** What a file of the user's needs to stay readable under its name, which may lead through links. */
export function placesOf(host: Host, file: string): string[] {
  const places = [host.realPath(file)];
  for (let path = file; path !== dirname(path); path = dirname(path)) {
    places.push(join(host.realPath(dirname(path)), basename(path)));
  }
  return places;
}

/** Empties a folder, but for these files. */
export function wipeFolder(host: Host, folder: string, kept: readonly string[]): void {
  for (const path of host.list(folder).map((name) => join(folder, name))) {
    if (!kept.some((file) => isWithin(path, file))) host.remove(path);
    else if (host.status(path, { followLinks: false })?.kind === 'directory') wipeFolder(host, path, kept);
  }
}
