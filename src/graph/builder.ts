import { basename, dirname } from 'node:path';
import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import type { GeneratedList } from './command-target.js';
import { EMPTY_DEPENDENCY, type Dependency, type DependencyFields, type DependencyId } from './dependency.js';
import type { JsonValue, Target } from './graph.js';
import type { EnvironmentChange, GeneratedListId, TargetId } from './inputs.js';
import type { InstallRule, Script } from './install.js';
import { nodeWithId, type NodeLookup } from './lookup.js';
import { assertNotReserved } from './reserved-names.js';
import type { Test, TestSetup } from './test.js';

/** A node before it has an id. */
export type Unnumbered<T> = T extends unknown ? Omit<T, 'id'> : never;

function truncate(map: Map<string, unknown>, size: number): void {
  for (const key of [...map.keys()].slice(size)) map.delete(key);
}

/** Gathers the nodes of a graph while build files are evaluated. */
export class GraphBuilder implements NodeLookup {
  readonly targets = new Map<TargetId, Target>();
  readonly dependencies = new Map<DependencyId, Dependency>();
  readonly generatedLists = new Map<GeneratedListId, GeneratedList>();
  readonly tests: Test[] = [];
  readonly testSetups: TestSetup[] = [];
  readonly install: InstallRule[] = [];
  readonly scripts: Script[] = [];
  readonly devenv: EnvironmentChange[] = [];
  readonly buildFiles = new Set<string>();
  readonly listedFolders = new Set<string>();
  readonly moduleData = new Map<string, JsonValue>();
  private readonly outputs = new Map<string, Span>();
  private readonly outputFolders = new Map<string, Span>();

  constructor(private readonly buildDir: string) {}

  target(id: TargetId): Target {
    return nodeWithId(this.targets, id);
  }

  dependency(id: DependencyId): Dependency {
    return nodeWithId(this.dependencies, id);
  }

  generatedList(id: GeneratedListId): GeneratedList {
    return nodeWithId(this.generatedLists, id);
  }

  /** The id of a target, from the folder that it builds in, its name and a tag for its kind. */
  targetId(folder: string, name: string, tag: string): TargetId {
    // Ids are keys of many maps, and V8 compares a slice of a longer string slowly. So the slicing comes first.
    const subfolder = folder.slice(this.buildDir.length + 1);
    return `${subfolder}${subfolder && '/'}${name}@${tag}`;
  }

  addTarget<T extends Target>(target: T): T {
    if (dirname(target.outputs[0] ?? `${target.buildDir}/_`) === this.buildDir) assertNotReserved(target.name);
    const earlier = this.targets.get(target.id);
    if (earlier) {
      throw new BuildError(`this folder already has a target of this kind named '${target.name}'`, {
        notes: [{ message: 'the first one is declared here', span: earlier.span }],
      });
    }
    for (const path of target.outputs) this.claimOutput(path, target.span);
    this.targets.set(target.id, target);
    return target;
  }

  /** Who makes this file, or needs a folder in its place or a file in place of one of its folders. */
  outputOwner(path: string): Span | undefined {
    let owner = this.outputs.get(path) ?? this.outputFolders.get(path);
    for (let folder = dirname(path); !owner && this.isNewFolder(folder); folder = dirname(folder)) {
      owner = this.outputs.get(folder);
    }
    return owner;
  }

  /** Records that one rule makes this path, and refuses a second. */
  claimOutput(path: string, span: Span): void {
    if (dirname(path) === this.buildDir) assertNotReserved(basename(path));
    const owner = this.outputOwner(path);
    if (owner) {
      throw new BuildError(`two rules make '${path.slice(this.buildDir.length + 1)}'`, {
        span,
        notes: [{ message: 'the other one is declared here', span: owner }],
      });
    }
    this.outputs.set(path, span);
    for (let folder = dirname(path); this.isNewFolder(folder); folder = dirname(folder))
      this.outputFolders.set(folder, span);
  }

  /** Whether the build will make this folder, to put outputs in. */
  isOutputFolder(path: string): boolean {
    return this.outputFolders.has(path) || this.outputs.has(path);
  }

  private isNewFolder(folder: string): boolean {
    return folder.length > this.buildDir.length && !this.outputFolders.has(folder);
  }

  addDependency(fields: DependencyFields, span: Span): Dependency {
    const dependency = Object.assign({ id: '', span }, EMPTY_DEPENDENCY, fields, {
      id: `dep${this.dependencies.size}`,
      span,
    });
    this.dependencies.set(dependency.id, dependency);
    return dependency;
  }

  addGeneratedList(fields: Unnumbered<GeneratedList>): GeneratedList {
    const list = { ...fields, id: `generated${this.generatedLists.size}` };
    this.generatedLists.set(list.id, list);
    return list;
  }

  addTest(fields: Unnumbered<Test>): void {
    this.tests.push({ ...fields, id: `test${this.tests.length}` });
  }

  addInstallRule(fields: Unnumbered<InstallRule>): void {
    this.install.push({ ...fields, id: `install${this.install.length}` });
  }

  addScript(fields: Unnumbered<Script>): void {
    this.scripts.push({ ...fields, id: `script${this.scripts.length}` });
  }

  /** Gives a function that drops the targets and rules added from now on, for an optional subproject that fails. */
  checkpoint(): () => void {
    const lists = [this.tests, this.testSetups, this.install, this.scripts, this.devenv].map(
      (list) => [list, list.length] as const,
    );
    const maps = [this.targets, this.generatedLists, this.outputs, this.outputFolders].map(
      (map) => [map, map.size] as const,
    );
    return () => {
      for (const [list, length] of lists) list.length = length;
      for (const [map, size] of maps) truncate(map, size);
      this.emptyOrphans();
    };
  }

  /** Dependencies outlast a subproject that fails, as look-ups are cached. One that names what is gone must not. */
  private emptyOrphans(): void {
    for (const { id, span, name, linkWith, linkWhole, sources, objects } of this.dependencies.values()) {
      const isOrphan = [...linkWith, ...linkWhole, ...sources, ...objects].some((input) =>
        input.kind === 'generated'
          ? !this.generatedLists.has(input.list)
          : input.kind !== 'file' && !this.targets.has(input.target),
      );
      if (isOrphan) this.dependencies.set(id, { id, span, ...EMPTY_DEPENDENCY, name, kind: 'not-found', found: false });
    }
  }
}
