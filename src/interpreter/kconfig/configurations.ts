import { basename, join, relative, resolve } from 'node:path';
import { BuildError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ProjectId } from '../../graph/project.js';
import { isWithin } from '../../host/paths.js';
import { readText } from '../../host/text.js';
import { parseAssignments } from '../../kconfig/assignments.js';
import { ConfigFolder, type Resolution } from '../../kconfig/folder.js';
import type { Listener } from '../../kconfig/parsing/parse.js';
import type { Recipe } from '../../kconfig/record.js';
import { settingsFrom, type Setting } from '../../kconfig/settings.js';
import type { Build } from '../build.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import { ProgramObject } from '../commands/program.js';
import { addRunTarget } from '../commands/run-targets.js';
import type { Call } from '../module.js';
import { Subprojects } from '../project/subprojects.js';

/** The arguments of `kconfig.parse()`, with absolute paths. */
export interface KconfigRequest {
  readonly file: string;
  /** Not called when the configuration is a parent project's. */
  readonly fragments: () => readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly prefix: string;
  readonly strict: boolean;
  readonly shared: boolean;
}

export interface KconfigValues {
  readonly settings: readonly Setting[];
  readonly prefix: string;
  /** The `mainmenu`. It is absent where there is no tree, and then the settings are not all that exist. */
  readonly title?: string | undefined;
  /** What a Kconfig tool needs in order to see the same configuration. */
  readonly env: Readonly<Record<string, string>>;
}

/** One `.config`. Subprojects may add to its tree until the setup ends. */
interface Shared {
  readonly folder: ConfigFolder;
  readonly strict: boolean;
  /** Whether the main project made it. */
  readonly isMain: boolean;
  readonly resolution: Resolution;
  /** The projects that use it. */
  readonly projects: readonly ProjectId[];
}

const TARGETS = ['menuconfig', 'oldconfig', 'savedefconfig'];

const DEVENV_VARIABLES = ['srctree', 'subprojects', 'KCONFIG_CONFIG', 'CONFIG_'];

function standardVariables({ build, scope }: BuiltinCall, configPath: string, prefix: string): Record<string, string> {
  return {
    srctree: scope.place.sourceDir,
    subprojects: join(build.sourceDir, build.subprojectDir),
    KCONFIG_CONFIG: configPath,
    // A tool that took the usual prefix would drop every line of the file.
    ...(prefix === 'CONFIG_' ? {} : { CONFIG_: prefix }),
  };
}

function valuesOf({ settings, recipe, configuration }: Resolution): KconfigValues {
  return { settings, prefix: recipe.prefix, title: configuration.tree.root.prompt, env: recipe.env };
}

function textOf(setting: Setting | undefined): string {
  return setting === undefined || setting.type === 'none' ? 'no value' : `'${setting.text}'`;
}

/** The parent has used its values already, so what a subproject adds must leave them alone. */
function assertSameValues(before: Resolution, after: Resolution, file: string): void {
  const now = new Map(after.settings.map((setting) => [setting.name, setting]));
  const changed = before.settings.find((setting) => textOf(setting) !== textOf(now.get(setting.name)));
  if (!changed) return;
  const subprojects = before.recipe.env['subprojects'] ?? '/';
  const name = isWithin(subprojects, file) ? `$(subprojects)/${relative(subprojects, file)}` : file;
  throw new BuildError(
    `this Kconfig file would change ${changed.name} from ${textOf(changed)} to ${textOf(now.get(changed.name))}, after the parent project has read it`,
    { argument: 0, notes: [`add this line to the parent's Kconfig: source "${name}"`] },
  );
}

/** The configurations of one setup. */
class Configurations {
  /** The variables of the first file that the main project has loaded. */
  private loadedEnv: KconfigValues['env'] | undefined;
  private all: readonly Shared[] = [];
  /** A tree is read again for each subproject that adds to it, and says the same things again. */
  private readonly said = new Set<string>();
  private readonly listener: Listener = {
    warn: (warning) => this.isNew(JSON.stringify(warning)) && this.build.reporter.report(warning),
    print: (text) => this.build.reporter.status(text),
  };
  private readonly write = (path: string, data: string | Uint8Array): void => this.build.journal.write(path, data);

  constructor(private readonly build: Build) {
    build.finishers.push(() => this.finish());
  }

  parse(call: BuiltinCall, request: KconfigRequest): KconfigValues {
    const subprojects = this.build.state.get(Subprojects);
    if (this.all.length === 0) subprojects.onAttempt(() => this.checkpoint());
    // A project that has not been tried to its end is one that the caller lies within.
    const isOuter = (id: ProjectId): boolean => id !== call.scope.place.id && !subprojects.tried.has(id);
    const parent = request.shared ? this.all.findLast(({ projects }) => projects.some(isOuter)) : undefined;
    const shared = parent ? this.extend(call, parent, request) : this.create(call, request);
    this.all = parent ? this.all.map((one) => (one === parent ? shared : one)) : [...this.all, shared];

    const { resolution, folder, strict } = shared;
    const { files, searchedFolders } = resolution.configuration.tree;
    const folders = searchedFolders.filter((path) => !isWithin(this.build.buildDir, path));
    for (const path of [...files, ...folders, ...resolution.recipe.fragments, folder.configPath])
      this.build.graph.buildFiles.add(path);
    // A name that is unknown so far may be a subproject's.
    const mayGrow = this.build.host.status(join(this.build.sourceDir, this.build.subprojectDir)) !== undefined;
    this.report([...(mayGrow ? [] : resolution.unknown), ...resolution.faults], strict);
    folder.saveSoFar(resolution, this.write, this.listener);
    return valuesOf(resolution);
  }

  load(call: BuiltinCall, path: string, prefix: string): KconfigValues {
    const { host, reporter, graph } = this.build;
    const text = readText(host, path);
    if (text === undefined) throw new BuildError(`the file '${path}' does not exist`, { argument: 0 });
    graph.buildFiles.add(path);
    const assignments = parseAssignments(text, path, prefix, (warning) => reporter.report(warning));
    const env = standardVariables(call, path, prefix);
    if (call.scope.place.subproject === '') this.loadedEnv ??= env;
    return { settings: settingsFrom(assignments, prefix), prefix, env };
  }

  private create(call: BuiltinCall, request: KconfigRequest): Shared {
    const { build, scope } = call;
    const { file, prefix, strict } = request;
    if (this.all.some(({ folder }) => folder.folder === scope.buildDir)) {
      throw new BuildError('this folder has a .config already', {
        notes: ['call parse() for the other configuration in a subdir()'],
      });
    }
    const env = { ...standardVariables(call, join(scope.buildDir, '.config'), prefix), ...request.env };
    if (request.env['KCONFIG_CONFIG'] !== undefined) {
      throw new BuildError('KCONFIG_CONFIG cannot be set: it is always .config in the current build folder', {
        argument: 'env',
      });
    }
    env['srctree'] = resolve(scope.sourceDir, env['srctree'] ?? '');
    const roots = [{ name: relative(env['srctree'], file), folders: [env['srctree']] }];
    const recipe: Recipe = { roots, fragments: request.fragments(), env, prefix };
    build.host.makeDirectory(scope.buildDir);
    const folder = new ConfigFolder(build.host, scope.buildDir, recipe);
    const resolution = folder.resolve(recipe, this.listener);
    const from = recipe.fragments.map((path) => basename(path)).join(', ') || 'the defaults';
    build.reporter.status(
      `Kconfig: ${roots[0]?.name} with ${from}${folder.keepsEdits ? ', and the edits in .config' : ''}`,
    );
    this.addTargets(call);
    return { folder, strict, isMain: scope.place.subproject === '', resolution, projects: [scope.place.id] };
  }

  private extend({ scope, build }: BuiltinCall, parent: Shared, request: KconfigRequest): Shared {
    const { file, prefix } = request;
    const { recipe, configuration } = parent.resolution;
    if (prefix !== recipe.prefix) {
      throw new BuildError(`the parent's configuration has the prefix '${recipe.prefix}', not '${prefix}'`, {
        argument: 'prefix',
      });
    }
    build.reporter.status(
      `Kconfig: sharing ${relative(build.buildDir, parent.folder.configPath)}, whose fragments apply`,
    );
    const projects = [...parent.projects, scope.place.id];
    if (configuration.tree.files.some((path) => build.host.realPath(path) === build.host.realPath(file)))
      return { ...parent, projects };
    const root = { name: relative(scope.place.sourceDir, file), folders: [scope.place.sourceDir] };
    const extended = { ...recipe, roots: [...recipe.roots, root], env: { ...request.env, ...recipe.env } };
    const resolution = parent.folder.resolve(extended, {
      ...this.listener,
      print: (text) => this.isNew(text) && this.listener.print(text),
    });
    assertSameValues(parent.resolution, resolution, file);
    return { ...parent, projects, resolution };
  }

  /** The first configuration has the plain names. Others add their folder to the names. */
  private addTargets(call: BuiltinCall): void {
    const { build, scope } = call;
    const isFirst = !this.all.some(({ projects }) => projects[0] === scope.place.id);
    const suffix = isFirst ? '' : `-${relative(scope.place.buildDir, scope.buildDir).replaceAll('/', '-') || 'top'}`;
    for (const name of TARGETS) {
      addRunTarget(call, {
        name: name + suffix,
        command: [new ProgramObject('kaon', build.selfCommand), 'kconfig', name, '-C', scope.buildDir],
        verbatim: true,
      });
    }
  }

  /** They come first, so that `meson.add_devenv()` can replace them. */
  private exportVariables(): void {
    const main = this.all.find(({ isMain }) => isMain);
    const env = main?.resolution.recipe.env ?? this.loadedEnv ?? this.all[0]?.resolution.recipe.env;
    for (const name of DEVENV_VARIABLES) {
      const value = env?.[name];
      if (value !== undefined)
        this.build.graph.devenv.unshift({ method: 'set', name, values: [value], separator: ':' });
    }
  }

  private report(faults: readonly Diagnostic[], strict: boolean): void {
    const [first, ...others] = faults;
    for (const fault of strict ? others : faults) this.listener.warn(fault);
    if (!strict || !first) return;
    const { file = '', line = 1, column = 0, endLine = line, endColumn = column, message, notes } = first;
    throw new BuildError(message, {
      span: { file, line, column, endLine, endColumn },
      notes: [...notes, "this is an error because of 'strict: true'"],
    });
  }

  private finish(): void {
    for (const shared of this.all) {
      this.report(shared.resolution.unknown, shared.strict);
      this.report(shared.resolution.remarks, false);
      shared.folder.save(shared.resolution, this.write, this.listener);
    }
    this.exportVariables();
    this.build.graph.moduleData.set(
      'kconfig',
      this.all.map(({ folder }) => folder.folder),
    );
  }

  private checkpoint(): () => void {
    const { all } = this;
    return () => void (this.all = all);
  }

  private isNew(text: string): boolean {
    return !this.said.has(text) && Boolean(this.said.add(text));
  }
}

/** Reads a Kconfig tree, writes `.config` in the current build folder, and declares the targets that edit it. */
export function parseKconfig(moduleCall: Call, request: KconfigRequest): KconfigValues {
  const call = asBuiltinCall(moduleCall);
  return call.build.state.get(Configurations).parse(call, request);
}

/** Reads a finished `.config`, with no tree. */
export function loadKconfig(moduleCall: Call, path: string, prefix: string): KconfigValues {
  const call = asBuiltinCall(moduleCall);
  return call.build.state.get(Configurations).load(call, path, prefix);
}
