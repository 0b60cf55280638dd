import { isAbsolute } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { IncludeDirectories, IncludeDirectory } from '../../graph/inputs.js';
import { isWithin, joinPaths, resolveIn } from '../../host/paths.js';
import { signature, typedKwargs } from '../../values/signature.js';
import { objectOf, oneOf, str, type Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { belongsToAnotherProject } from './source-file.js';

const TO_LIST = signature({
  doc: 'The paths. A relative folder appears twice, in the source and in the build folder; a system one as it was written.',
  returns: 'array[str]',
  since: '1.12.0',
});

export class IncludeDirectoriesObject extends BuildObject {
  readonly typeName = 'inc';

  constructor(
    readonly node: IncludeDirectories,
    private readonly paths: readonly string[],
  ) {
    super();
  }

  @typedKwargs(TO_LIST)
  toList(): readonly string[] {
    return this.paths;
  }
}

export type IncludeValue = string | IncludeDirectoriesObject;

export const includeObject: Type<IncludeDirectoriesObject> = objectOf('inc', () => IncludeDirectoriesObject);
export const includeValue: Type<IncludeValue> = oneOf(includeObject, str.since('0.50.0'));

/** Drops, once setup ends, each twin in the build folder that will never exist: compilers can warn about those. */
class IncludeTwins {
  private readonly directories = new Map<string, { source: string; build?: string }>();

  constructor({ finishers, graph, host }: Build) {
    finishers.push(() => {
      for (const directory of this.directories.values()) {
        const { build } = directory;
        if (build !== undefined && !graph.isOutputFolder(build) && !host.status(build)) delete directory.build;
      }
    });
  }

  /** The same two folders give the same object. */
  pair(source: string, build: string): IncludeDirectory {
    const key = `${source}\0${build}`;
    const directory = this.directories.get(key) ?? { source, build };
    this.directories.set(key, directory);
    return directory;
  }
}

function includeDirectory(call: BuiltinCall, name: string): IncludeDirectory {
  const { scope, build } = call;
  const source = resolveIn(scope.sourceDir, name);
  const isFolder = (path: string): boolean => path === scope.sourceDir || build.host.status(path)?.kind === 'directory';
  const missing = (): BuildError => new BuildError(`the include folder '${name}' does not exist`, { value: name });
  if (isAbsolute(name)) {
    if (isWithin(build.sourceDir, source) && !isWithin(build.buildDir, source)) {
      throw new BuildError(`'${name}' is an absolute path into the source tree`, {
        value: name,
        notes: ['write it relative to this build file, which also covers its twin in the build folder'],
      });
    }
    if (!isFolder(source)) throw missing();
    return { source };
  }
  const twin = resolveIn(scope.buildDir, name);
  if (!isFolder(source) && !isFolder(twin) && !build.graph.isOutputFolder(twin)) throw missing();
  if (belongsToAnotherProject(scope, source)) {
    call.warn(`the include folder '${name}' belongs to another project`, {
      notes: ['let that project give it, with declare_dependency()'],
    });
  }
  return build.state.get(IncludeTwins).pair(source, twin);
}

function createIncludeDirectories(call: BuiltinCall, names: readonly string[], system: boolean): IncludeDirectories {
  return { directories: names.map((name) => includeDirectory(call, name)), system };
}

/** Only a folder's first mention counts, and nested dependencies bring the same ones again and again. */
export function uniqueIncludes(all: readonly IncludeDirectories[]): IncludeDirectories[] {
  const seen = new Set<IncludeDirectory | IncludeDirectories>();
  return all.filter((each) => {
    const key = (each.directories.length === 1 && !each.system && each.directories[0]) || each;
    return !seen.has(key) && seen.add(key);
  });
}

export function toIncludeDirectories(call: BuiltinCall, values: readonly IncludeValue[]): IncludeDirectories[] {
  return values.map((value) =>
    typeof value === 'string' ? createIncludeDirectories(call, [value], false) : value.node,
  );
}

export function createIncludeObject(
  call: BuiltinCall,
  names: readonly string[],
  system: boolean,
): IncludeDirectoriesObject {
  const { sourceDir, buildDir } = call.scope;
  const paths = system ? names : names.flatMap((name) => [joinPaths(sourceDir, name), joinPaths(buildDir, name)]);
  return new IncludeDirectoriesObject(createIncludeDirectories(call, names, system), paths);
}
