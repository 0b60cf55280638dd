import { resolve } from 'node:path';
import type { Compilation } from '../../graph/build-target.js';
import type { CustomTarget } from '../../graph/command-target.js';
import type { Graph } from '../../graph/graph.js';
import { concatMap } from '../../graph/lists.js';
import { isWithin, resolveIn } from '../../host/paths.js';
import type { Action } from '../../planner/action.js';
import { languageOfSource } from '../../toolchain/languages.js';

interface SourceGroup {
  readonly language: string;
  readonly machine?: string;
  readonly compiler: readonly string[];
  readonly parameters: readonly string[];
  readonly sources: string[];
  readonly generated_sources: string[];
  readonly unity_sources?: string[];
}

const RELATIVE_FOLDER = /^(-I|-isystem|-L)([^/].*)$/;

/** Describes what targets are made from, as `target_sources` does. */
export class TargetSources {
  private readonly absoluteArgs = new Map<string, string>();
  private readonly absoluteFolders = new Map<string, string>();

  constructor(private readonly graph: Graph) {}

  private absolute(path: string): string {
    if (path.startsWith('/')) return resolveIn('/', path);
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    let resolved = this.absoluteFolders.get(folder);
    if (resolved === undefined) this.absoluteFolders.set(folder, (resolved = resolve(this.graph.buildDir, folder)));
    return resolveIn(resolved, path.slice(folder.length));
  }

  /** An editor does not run in the build folder, so the folders in arguments are made absolute. */
  private readonly absoluteArg = (arg: string): string => {
    let result = this.absoluteArgs.get(arg);
    if (result === undefined) {
      const [, flag, folder] = RELATIVE_FOLDER.exec(arg) ?? [];
      result = flag && folder ? flag + this.absolute(folder) : arg;
      this.absoluteArgs.set(arg, result);
    }
    return result;
  };

  private addSource(group: SourceGroup, path: string): void {
    const { buildDir, sourceDir } = this.graph;
    const generated = isWithin(buildDir, path) && !(isWithin(buildDir, sourceDir) && isWithin(sourceDir, path));
    group[generated ? 'generated_sources' : 'sources'].push(path);
  }

  private describeLink(target: Compilation, { commands, inputs, outputs }: Action): object {
    const words = concatMap(commands.at(-1)?.argv ?? [], (part) => (typeof part === 'string' ? [part] : part));
    const { archiver, compilers } = this.graph.toolchains[target.machine];
    const tools = [archiver, ...Object.values(compilers)];
    const linker =
      tools.find((tool) => tool?.command.every((word, index) => words[index] === word))?.command ?? words.slice(0, 1);
    const files = new Set(['-o', ...outputs, ...inputs.filter((input) => input.endsWith('.o'))]);
    return { linker, parameters: words.slice(linker.length).filter((word) => !files.has(word)) };
  }

  ofCompilation(target: Compilation, actions: readonly Action[]): object[] {
    const groups = new Map<string, SourceGroup>();
    const links: object[] = [];
    for (const action of actions) {
      if (action.role === 'link') links.push(this.describeLink(target, action));
      const [source] = action.inputs;
      if (!action.compile || source === undefined) continue;
      const { language, compiler, args } = action.compile;
      const group = groups.get(language) ?? {
        language,
        machine: target.machine,
        compiler,
        parameters: args.map(this.absoluteArg),
        sources: [],
        generated_sources: [],
        unity_sources: [],
      };
      groups.set(language, group);
      this.addSource(group, this.absolute(source));
    }
    const described = [...groups.values()];
    this.addUnitySources(target, described);
    return [...described, ...links];
  }

  /** A source that no action compiles, though its language is compiled, is included by a unity file. */
  private addUnitySources(target: Compilation, groups: readonly SourceGroup[]): void {
    if (groups.every((group) => group.generated_sources.length === 0)) return;
    const compiled = new Set(groups.flatMap((group) => [...group.sources, ...group.generated_sources]));
    for (const source of target.sources) {
      if (source.kind === 'generated' || compiled.has(source.path)) continue;
      const language = languageOfSource(source.path);
      groups.find((group) => group.language === language)?.unity_sources?.push(source.path);
    }
  }

  ofCustomTarget({ command, inputs }: CustomTarget): object[] {
    const compiler = command.map((word) => (typeof word === 'string' ? word : word.path));
    const group: SourceGroup = { language: 'unknown', compiler, parameters: [], sources: [], generated_sources: [] };
    for (const input of inputs) if ('path' in input) this.addSource(group, input.path);
    return [group];
  }
}
