import type { BuildTarget } from '../graph/build-target.js';
import { sourceKey, type SourceInput } from '../graph/inputs.js';
import type { Language } from '../graph/toolchain.js';
import { isAssembly, isLibrary, isObject, languageOfSource, LANGUAGES } from '../toolchain/languages.js';
import { planGeneratedList } from './commands/generated-list.js';
import type { TargetContext } from './target-context.js';

/** One file to compile. */
export interface Unit {
  readonly path: string;
  readonly language: Language;
  readonly isGenerated: boolean;
  /** The source files or generated lists that it comes from. */
  readonly origins: readonly string[];
}

/** A target's sources by what becomes of them. Paths are absolute. */
export interface SortedSources {
  readonly units: Unit[];
  readonly objects: string[];
  readonly libraries: string[];
  /** Generated files that are neither compiled nor linked, and so may be included. */
  readonly headers: string[];
  /** Those of the headers that the target's own generators make. */
  readonly generatorHeaders: string[];
}

/** The files that a source stands for. A generated list is planned here, in the target's private folder. */
export function sourcePaths({ planner, target }: TargetContext, source: SourceInput): readonly string[] {
  return source.kind === 'generated' ? planGeneratedList(planner, source.list, target) : [source.path];
}

export function sortSources(context: TargetContext<BuildTarget>, folders: readonly string[]): SortedSources {
  const { sources, languages } = context.target;
  const sorted: SortedSources = { units: [], objects: [], libraries: [], headers: [], generatorHeaders: [] };
  const isGenerated = ({ kind }: SourceInput): boolean => kind !== 'file';
  // As in Meson, generated sources are linked ahead of the others.
  for (const source of [...sources.filter(isGenerated), ...sources.filter((source) => !isGenerated(source))]) {
    for (const path of sourcePaths(context, source)) {
      if (folders.includes(path)) continue;
      const language = languageOfSource(path, languages);
      if (language === 'rust') continue;
      if (language !== undefined) {
        sorted.units.push({
          path,
          language,
          isGenerated: source.kind !== 'file' || source.built,
          origins: [sourceKey(source)],
        });
      } else if (isObject(path)) sorted.objects.push(path);
      else if (isLibrary(path)) sorted.libraries.push(path);
      else if (isGenerated(source)) {
        sorted.headers.push(path);
        if (source.kind === 'generated') sorted.generatorHeaders.push(path);
      }
    }
  }
  return sorted;
}

/** Replaces C and C++ units by a few files that include them. Gives the new units, and the files that these include. */
export function uniteSources(
  { planner, target }: TargetContext<BuildTarget>,
  units: readonly Unit[],
): { units: Unit[]; included: string[] } {
  const canUnite = ({ language, path }: Unit): boolean => (language === 'c' || language === 'cpp') && !isAssembly(path);
  const united: Unit[] = [];
  for (const language of target.languages) {
    const members = units.filter((unit) => unit.language === language && canUnite(unit));
    for (let start = 0; start < members.length; start += target.unitySize) {
      const group = members.slice(start, start + target.unitySize);
      const path = `${target.privateDir}/${target.name.replaceAll('/', '_')}-unity${start / target.unitySize}.${LANGUAGES[language].suffixes[0]}`;
      const includes = group.map((unit) =>
        unit.path.includes('"') ? `#include <${unit.path}>\n` : `#include "${unit.path}"\n`,
      );
      planner.files.set(planner.relative(path), includes.join(''));
      united.push({ path, language, isGenerated: true, origins: group.flatMap(({ origins }) => origins) });
    }
  }
  const included = units.filter((unit) => unit.isGenerated && canUnite(unit)).map(({ path }) => path);
  return { units: [...united, ...units.filter((unit) => !canUnite(unit))], included };
}
