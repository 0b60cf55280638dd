import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { GRAPH_VERSION, type Graph } from '../graph/graph.js';
import { ByteWriter } from '../host/byte-writer.js';
import type { Host } from '../host/host.js';
import { PRIVATE_DIR } from '../host/paths.js';
import type { OptionDeclarations } from '../options/store.js';
import { settingsAsArguments, type UserSettings } from '../options/user-settings.js';

function startOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, 4096));
}

/** A JSON file that carries its version, and a digest that shows damage. */
export class StoredFile<T extends object> {
  constructor(
    readonly name: string,
    private readonly version: number,
    /** The flag of `setup` that makes it anew. */
    private readonly remedy: '--wipe' | '--reconfigure',
  ) {}

  path(buildDir: string): string {
    return join(buildDir, PRIVATE_DIR, this.name);
  }

  serialize(content: T): Uint8Array {
    const file = new ByteWriter();
    // Every head has the same length, so this one keeps the place of the true one.
    const head = this.head('');
    file.write(head);
    file.writeJsonObject(content);
    file.write('}\n');
    const bytes = file.finish();
    new TextEncoder().encodeInto(this.head(bytes.subarray(head.length, -'}\n'.length)), bytes);
    return bytes;
  }

  /** Gives `undefined` when there is no such file. */
  read(host: Host, buildDir: string): T | undefined {
    const json = this.readJson(host, buildDir);
    return json && (JSON.parse(new TextDecoder().decode(json)) as T);
  }

  /** The content, checked but not parsed. */
  readJson(host: Host, buildDir: string): Uint8Array | undefined {
    const bytes = host.readFile(this.path(buildDir));
    if (!bytes) return undefined;
    const [head = '', version] = /^\{"version":(\d+),"sha1":"\w+","content":/.exec(startOf(bytes)) ?? [];
    const json = bytes.subarray(head.length, -'}\n'.length);
    if (head === this.head(json)) return json;
    const isOtherVersion = version !== undefined && Number(version) !== this.version;
    const problem = isMadeByMeson(host, buildDir)
      ? 'was set up by Meson'
      : isOtherVersion
        ? 'was set up by another version of kaon'
        : `has a damaged ${PRIVATE_DIR}/${this.name}`;
    // Only the settings say where the sources are.
    const where = this.remedy === '--wipe' ? ' from its source folder' : '';
    throw new BuildError(`the build folder '${buildDir}' ${problem}`, {
      notes: [`run 'kaon setup ${this.remedy}' on it${where}, or use another folder`],
    });
  }

  private head(json: string | Uint8Array): string {
    return `{"version":${this.version},"sha1":"${createHash('sha1').update(json).digest('hex')}","content":`;
  }
}

/** The module files that the user has named. */
export interface NamedModules {
  readonly files: readonly string[];
  /** The identity that the folder's stamp file had then; absent if the folder was not on a disk. */
  readonly stamp?: string;
}

export interface StoredSettings extends UserSettings {
  readonly sourceDir: string;
  readonly modules?: NamedModules;
}

/** Tools take a folder that has a file of this name for a build folder. Ninja configures again when it changes. */
export const SETTINGS_FILE = new StoredFile<StoredSettings>('coredata.dat', 1, '--wipe');
export const GRAPH_FILE = new StoredFile<Graph>('kaon-graph.json', GRAPH_VERSION, '--reconfigure');
export const DECLARATIONS_FILE = new StoredFile<OptionDeclarations>('kaon-options.json', 1, '--reconfigure');

/** What a setup has been asked to do. It is there from the setup's start to its end. */
export interface PendingSetup {
  readonly settings: StoredSettings;
  readonly wipe: boolean;
  /** Every file is written, and only the postconf scripts are left to run. */
  readonly isWritten: boolean;
}

export interface Completion {
  readonly backend: 'ninja' | 'none';
}

export const PENDING_FILE = new StoredFile<PendingSetup>('kaon-pending.json', 1, '--reconfigure');
/** A setup removes it first and writes it last. Ninja configures again when it is missing. */
export const COMPLETE_FILE = new StoredFile<Completion>('kaon-complete.json', 1, '--reconfigure');

/** A damaged one counts as none: the last setup that ended has left its own settings. */
export function readPending(host: Host, buildDir: string): PendingSetup | undefined {
  try {
    return PENDING_FILE.read(host, buildDir);
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}

/** Whether a setup is at work in this folder, or has been cut short. */
export function isUnfinished(host: Host, buildDir: string): boolean {
  if (host.status(PENDING_FILE.path(buildDir))) return true;
  if (!host.status(COMPLETE_FILE.path(buildDir))) {
    return host.status(SETTINGS_FILE.path(buildDir)) !== undefined && !isMadeByMeson(host, buildDir);
  }
  // On Ctrl-C, Ninja deletes its own file if the setup that it runs has already written that.
  return !host.status(join(buildDir, 'build.ninja'))?.size && COMPLETE_FILE.read(host, buildDir)?.backend === 'ninja';
}

/** The source folder of the last setup, even of one that has not ended. */
export function sourceDirOf(host: Host, buildDir: string): string | undefined {
  return (readPending(host, buildDir)?.settings ?? SETTINGS_FILE.read(host, buildDir))?.sourceDir;
}

/** Meson's own `coredata.dat` is a Python pickle. */
export function isMadeByMeson(host: Host, buildDir: string): boolean {
  return host.readFile(SETTINGS_FILE.path(buildDir))?.[0] === 0x80;
}

/** Whether a setup has ended well in this folder. It throws if the folder is Meson's, or damaged. */
export function isConfigured(host: Host, buildDir: string): boolean {
  return SETTINGS_FILE.read(host, buildDir) !== undefined && host.status(GRAPH_FILE.path(buildDir)) !== undefined;
}

/** Reads a file that every build folder has. */
export function loadStored<T extends object>(host: Host, dir: string, file: StoredFile<T>): T {
  const buildDir = resolve(host.cwd, dir);
  if (readPending(host, buildDir)?.isWritten === false) {
    throw new BuildError(`the setup of '${buildDir}' is still running, or was cut short`, {
      notes: ["wait for it, or run 'kaon setup --reconfigure' on the folder"],
    });
  }
  const content = isConfigured(host, buildDir) ? file.read(host, buildDir) : undefined;
  if (content !== undefined) return content;
  throw new BuildError(`'${buildDir}' is not a build folder that has been set up`, {
    notes: ["make one with 'kaon setup BUILDDIR', and name that folder here"],
  });
}

/** The graph that the last successful setup stored. */
export function loadBuildFolder(host: Host, dir: string): Graph {
  const graph = loadStored(host, dir, GRAPH_FILE);
  if (host.realPath(resolve(host.cwd, dir)) === host.realPath(graph.buildDir)) return graph;
  throw new BuildError(`the build folder '${dir}' was set up as '${graph.buildDir}', and has been moved or copied`, {
    notes: ["run 'kaon setup --reconfigure' on it"],
  });
}

const GRAPH_START = /^\{"version":\d+,"sourceDir":"(?:[^"\\]|\\.)*","buildDir":("(?:[^"\\]|\\.)*")/;

/** As `loadBuildFolder(host, dir).buildDir`, but it parses the graph only when something is amiss. */
export function checkBuildFolder(host: Host, dir: string): string {
  const path = resolve(host.cwd, dir);
  const json = isConfigured(host, path) ? GRAPH_FILE.readJson(host, path) : undefined;
  const quoted = json && GRAPH_START.exec(startOf(json))?.[1];
  const stored = quoted && (JSON.parse(quoted) as string);
  return stored && host.realPath(stored) === host.realPath(path) ? stored : loadBuildFolder(host, dir).buildDir;
}

/** The options and machine files that the user has given. */
export function loadUserSettings(host: Host, dir: string): StoredSettings {
  return loadStored(host, dir, SETTINGS_FILE);
}

/** The arguments of `setup` that give another folder the same options and machine files. */
export function setupArguments(host: Host, dir: string): string[] {
  return settingsAsArguments(loadUserSettings(host, dir));
}
