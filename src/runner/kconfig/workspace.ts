import { dirname, join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Environment, Host } from '../../host/host.js';
import { readText } from '../../host/text.js';
import { parseAssignments, type Assignment } from '../../kconfig/assignments.js';
import { Configuration } from '../../kconfig/configuration.js';
import { ConfigFolder } from '../../kconfig/folder.js';
import type { KconfigTree } from '../../kconfig/model.js';
import { parseTree, type Listener } from '../../kconfig/parsing/parse.js';
import { readRecord, type FolderRecord, type Recipe } from '../../kconfig/record.js';
import { renderConfig } from '../../kconfig/write.js';
import type { RunContext } from '../output.js';

export interface WorkspaceRequest {
  /** The top Kconfig file, for a tree that is used on its own. */
  readonly kconfig?: string | undefined;
  /** A build folder, or the folder in it that has the `.config`. */
  readonly folder?: string | undefined;
}

/** A file is written by putting a new one in its place, which must not happen to a device or a pipe. */
export function assertOrdinaryFile(host: Host, path: string): void {
  const kind = host.status(path)?.kind ?? 'file';
  if (kind !== 'file') throw new BuildError(`'${path}' is not an ordinary file`);
}

async function recordedFolder({ host }: RunContext, folder: string): Promise<string> {
  if (readRecord(host, folder)) return folder;
  const { loadBuildFolder } = await import('../../setup/build-folder.js');
  const published = loadBuildFolder(host, folder).moduleData['kconfig'];
  const [first] = Array.isArray(published) ? published : [];
  if (typeof first === 'string') return first;
  throw new BuildError(`the project of '${folder}' does not call kconfig.parse()`);
}

/** A tree and the `.config` that goes with it: those of a build folder, or those that the environment names. */
export class Workspace {
  readonly listener: Listener;
  readonly recipe: Recipe;

  private constructor(
    private readonly context: RunContext,
    readonly configPath: string,
    readonly record: FolderRecord | undefined,
    kconfig: string,
  ) {
    const { host, output } = context;
    this.listener = { warn: (warning) => output.diagnostic(warning), print: (text) => output.line(text) };
    const folders = [...new Set([host.cwd, resolve(host.cwd, host.env['srctree'] ?? '.')])];
    const recorded = record && { ...record, env: { ...record.inherited, ...record.env } };
    this.recipe = recorded ?? {
      roots: [{ name: kconfig, folders }],
      fragments: [],
      env: {},
      prefix: host.env['CONFIG_'] ?? 'CONFIG_',
    };
  }

  static async open(context: RunContext, { kconfig, folder }: WorkspaceRequest): Promise<Workspace> {
    const { host } = context;
    if (kconfig !== undefined && folder !== undefined)
      throw new BuildError('give either a Kconfig file or a build folder, not both');
    const named = resolve(host.cwd, host.env['KCONFIG_CONFIG'] || '.config');
    assertOrdinaryFile(host, named);
    if (kconfig !== undefined) return new Workspace(context, named, undefined, kconfig);
    const home = folder === undefined ? dirname(named) : await recordedFolder(context, resolve(host.cwd, folder));
    const record = folder !== undefined || named === join(home, '.config') ? readRecord(host, home) : undefined;
    return new Workspace(context, record ? join(home, '.config') : named, record, 'Kconfig');
  }

  /** Where commands run, and where other files are written. */
  get folder(): string {
    return this.record ? dirname(this.configPath) : this.context.host.cwd;
  }

  get env(): Environment {
    return {
      ...this.context.host.env,
      ...this.recipe.env,
      KCONFIG_CONFIG: this.configPath,
      CONFIG_: this.recipe.prefix,
    };
  }

  parse(): KconfigTree {
    const { host } = this.context;
    const { roots, env } = this.recipe;
    return parseTree(host, { roots, env: { ...host.env, ...env }, cwd: this.folder }, this.listener);
  }

  /** The `.config`, or else the first file of `KCONFIG_DEFCONFIG_LIST` that exists. */
  read(): { readonly text: string; readonly assignments: Assignment[] } {
    const { host } = this.context;
    const listed = host.env['KCONFIG_DEFCONFIG_LIST']?.split(/\s+/).filter(Boolean) ?? [];
    const candidates = listed.flatMap(
      (name) => this.recipe.roots[0]?.folders.map((folder) => resolve(folder, name)) ?? [],
    );
    const path = [this.configPath, ...candidates].find((one) => host.status(one)) ?? this.configPath;
    const text = readText(host, path) ?? '';
    return { text, assignments: parseAssignments(text, path, this.recipe.prefix, this.listener.warn) };
  }

  /** In a build folder, a value that a fragment asks for is traced to that fragment. */
  resolve(): Configuration {
    if (!this.record) return new Configuration(this.parse(), this.read().assignments);
    return new ConfigFolder(this.context.host, this.folder, this.record).resolve(this.recipe, this.listener)
      .configuration;
  }

  /** A build folder whose `.config` has been removed starts from its fragments, not from the defaults. */
  restore(): void {
    const { host } = this.context;
    if (this.record && !host.status(this.configPath))
      host.writeFile(this.configPath, renderConfig(this.resolve(), this.recipe.prefix));
  }

  /** Keeps the file that it replaces as `.config.old`. */
  write(text: string): void {
    const { host, output } = this.context;
    const { configPath } = this;
    const old = host.readFile(configPath);
    if (old && Buffer.from(text).equals(old)) return output.line(`No change to ${configPath}`);
    if (old) host.writeFile(`${configPath}.old`, old);
    host.writeFile(host.env['KCONFIG_OVERWRITECONFIG'] ? host.realPath(configPath) : configPath, text);
    output.line(`Wrote ${configPath}`);
  }
}
