import { relative } from 'node:path';
import {
  BuildError,
  DependencyObject,
  installDirOf,
  isBuildTarget,
  isWithin,
  type BuildTarget,
  type Call,
  type Dependency,
  type ModuleContext,
  type TargetObject,
} from '../../interpreter/module-api.js';
import { escapeWord } from './escapes.js';
import { combine, fieldsOf, withoutRepeats, type Fields, type Library, type LinkItem } from './fields.js';

type Item = LinkItem | Dependency;

export function itemsOf(values: readonly (string | TargetObject | DependencyObject)[]): Item[] {
  return values.flatMap((value): readonly Item[] => {
    if (typeof value === 'string') return [value];
    return value instanceof DependencyObject ? [value.node] : value.outputs;
  });
}

/** A target has merged in all that its declared dependencies bring, but for their arguments. */
const MERGED = { linkWith: [], linkWhole: [], objects: [], dependencies: [], includeDirectories: [] };

/** Works out what one `.pc` file must name, by following libraries and dependencies to all that they need. */
export class Contents {
  /** For the uninstalled file: relative to the top of the source and the build folder, unless they are outside. */
  readonly includeDirs = new Set<string>();
  /** The conditions on the version of each required package. */
  readonly conditions = new Map<string, Set<string>>();
  /** The paths of the libraries that are inside another, and so must not be linked with again. */
  private readonly absorbed = new Set<string>();
  private readonly visited = new Map<string, Fields>();
  private readonly project: ModuleContext;

  constructor(
    private readonly call: Call,
    /** The package that stands for a library, once a `.pc` file has been made for it. */
    private readonly packageOf: (library: Library) => string | undefined,
  ) {
    this.project = call.project;
  }

  libraries(items: readonly Item[], isPublic: boolean): Fields {
    const requires: string[] = [];
    const libs: LinkItem[] = [];
    const cflags: string[] = [];
    const needs: Fields[] = [];
    for (const item of items) {
      if (typeof item === 'string') libs.push(item);
      else if (!('found' in item)) {
        const name = this.packageOf(item);
        if (name !== undefined) requires.push(name);
        else {
          libs.push(item);
          needs.push(...this.behindLibrary(item, isPublic));
        }
      } else if (item.found && item.kind === 'pkgconfig') requires.push(...this.packagesFor(item));
      else if (item.found) {
        libs.push(...item.linkArgs.map(escapeWord));
        cflags.push(...item.compileArgs.map(escapeWord));
        if (item.kind === 'internal') needs.push(this.behindDependency(item, isPublic));
      }
    }
    return combine([...needs, fieldsOf(isPublic, { requires, libs }, cflags)]);
  }

  requirements(items: readonly Item[], isPublic: boolean): Fields {
    return fieldsOf(isPublic, { requires: items.flatMap((item) => this.packagesFor(item)) });
  }

  /** The fields of the file. What is public is not also private. */
  finish(parts: readonly Fields[]): Fields {
    const all = combine(parts);
    const seen = new Set(this.absorbed);
    const shown = withoutRepeats(all.public, seen, this.packageOf);
    return { ...all, public: shown, private: withoutRepeats(all.private, seen, this.packageOf) };
  }

  private packagesFor(item: Item): string[] {
    if (typeof item === 'string') {
      const [, name = '', condition] = /^([^<>=!]*)([<>=!].*)?$/s.exec(item) ?? [];
      return name.trim() === '' ? [] : [this.requirement(name.trim(), condition === undefined ? [] : [condition])];
    }
    if ('found' in item) {
      if (!item.found || item.name === 'threads') return [];
      if (item.kind === 'pkgconfig') return [this.requirement(item.name, item.versionConditions)];
      if (item.kind === 'internal') return item.linkWith.flatMap((library) => this.packagesFor(library));
      throw new BuildError(`the dependency '${item.name}' is not from pkg-config, so it cannot be required`, {
        notes: ["pass it in 'libraries' or 'libraries_private'"],
      });
    }
    const name = this.packageOf(item);
    if (name !== undefined) return [name];
    throw new BuildError(`'${this.project.nodes.target(item.target).name}' has no .pc file, so it cannot be required`, {
      notes: ["generate one for it first, or pass it in 'libraries' or 'libraries_private'"],
    });
  }

  private requirement(name: string, conditions: readonly string[]): string {
    this.conditions.set(name, new Set([...(this.conditions.get(name) ?? []), ...conditions]));
    return name;
  }

  private behindDependency(dependency: Dependency, isPublic: boolean): Fields {
    if (dependency.objects.length > 0) throw new BuildError('a .pc file cannot name the objects of a dependency');
    const nested = dependency.dependencies.map((id) => this.project.nodes.dependency(id));
    const parts = this.linked(dependency, isPublic);
    if (nested.length > 0) parts.push(this.once(dependency.id, () => this.libraries(nested, false)));
    this.addIncludeDirs(dependency);
    return combine(parts);
  }

  private behindLibrary(library: Library, isPublic: boolean): Fields[] {
    const target = this.project.nodes.target(library.target);
    if (!isBuildTarget(target)) return [];
    this.addIncludeDirs(target);
    this.addIncludeDir(target.sourceDir);
    // What a shared library needs matters only to someone who links with its static twin.
    return target.sharedOnly ? [] : [this.needsOf(target, isPublic && target.kind === 'static_library')];
  }

  private needsOf(target: BuildTarget, isPublic: boolean): Fields {
    return this.once(`${target.id} ${isPublic}`, () => {
      const dependencies = target.dependencies.map((id) => ({ ...this.project.nodes.dependency(id), ...MERGED }));
      return combine([...this.linked(target, isPublic), this.libraries(dependencies, isPublic)]);
    });
  }

  /** Many paths may lead to one library. */
  private once(key: string, visit: () => Fields): Fields {
    const fields = this.visited.get(key) ?? visit();
    this.visited.set(key, fields);
    return fields;
  }

  private linked({ linkWith, linkWhole }: BuildTarget | Dependency, isPublic: boolean): Fields[] {
    return [
      ...linkWith.flatMap((library) =>
        this.isInternal(library) ? this.absorb(library, isPublic) : [this.libraries([library], isPublic)],
      ),
      ...linkWhole.flatMap((library) => this.absorb(library, isPublic)),
    ];
  }

  /** Whether it is a static library that is not installed. */
  private isInternal({ target: id, path }: Library): boolean {
    const target = this.project.nodes.target(id);
    if (isBuildTarget(target)) return target.kind === 'static_library' && target.installDir === undefined;
    return path.endsWith('.a') && installDirOf(this.call, path) === undefined;
  }

  private absorb(library: Library, isPublic: boolean): Fields[] {
    this.absorbed.add(library.path);
    const target = this.project.nodes.target(library.target);
    return isBuildTarget(target) ? [this.needsOf(target, isPublic)] : [];
  }

  private addIncludeDirs({ includeDirectories }: BuildTarget | Dependency): void {
    for (const { source } of includeDirectories.flatMap(({ directories }) => directories)) this.addIncludeDir(source);
  }

  private addIncludeDir(folder: string): void {
    const { sourceRoot, buildRoot } = this.project;
    const nearestFirst = [sourceRoot, buildRoot].sort((a, b) => b.length - a.length);
    const root = nearestFirst.find((each) => isWithin(each, folder));
    this.includeDirs.add(root === undefined ? folder : relative(root, folder));
  }
}
