import { relative } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { generatedOutputs } from '../../planner/commands/generated-outputs.js';
import { sourceKey, type ObjectsInput, type SourceInput } from '../../graph/inputs.js';
import { uniqueBy } from '../../graph/lists.js';
import type { Language, MachineRole } from '../../graph/toolchain.js';
import { isObject, LANGUAGES, languageOfSource, unsupportedLanguageOfSource } from '../../toolchain/languages.js';
import { isWithin } from '../../host/paths.js';
import type { BuiltinCall } from '../call.js';
import { toSourceInputs, type SourceValue } from '../files/inputs.js';
import type { TargetArgs } from './keywords.js';
import { ExtractedObjects, StructuredSources } from './objects.js';

export function uniqueSources(sources: readonly SourceInput[]): SourceInput[] {
  return uniqueBy(sources, sourceKey);
}

function warnOfBuiltPath(call: BuiltinCall, name: string): void {
  if (!isWithin(call.build.buildDir, name)) return;
  call.warn(`the generated file '${relative(call.build.buildDir, name)}' is named by its path`, {
    notes: ['pass what configure_file() or custom_target() gave, so that the build knows what makes it'],
  });
}

/** Sorts what a target was given into sources and ready objects. */
export function readSources(
  call: BuiltinCall,
  args: TargetArgs,
): { sources: SourceInput[]; objects: (SourceInput | ObjectsInput)[]; structures: StructuredSources[] } {
  const structures: StructuredSources[] = [];
  const values: SourceValue[] = [];
  const objects: (SourceInput | ObjectsInput)[] = [];
  for (const value of [...args.rest, ...args.sources]) {
    if (value instanceof StructuredSources) structures.push(value);
    else if (value instanceof ExtractedObjects) objects.push(value.input);
    else values.push(value);
  }
  for (const value of args.objects) {
    if (value instanceof ExtractedObjects) objects.push(value.input);
    else objects.push(...readObjects(call, value));
  }
  for (const value of values) if (typeof value === 'string') warnOfBuiltPath(call, value);
  return { sources: toSourceInputs(call.scope, values), objects, structures };
}

function readObjects(call: BuiltinCall, value: SourceValue): SourceInput[] {
  const inputs = toSourceInputs(call.scope, [value]);
  const generated = inputs.filter(({ kind }) => kind !== 'file');
  if (generated.length > 0) call.usesNewFeature("a generated file in 'objects'", '1.1.0', 'objects');
  const other = generated.flatMap((input) => pathsOf(call, input)).find((path) => !isObject(path));
  if (other !== undefined) throw new BuildError(`'${other}' is not an object file`, { argument: 'objects' });
  return inputs;
}

export function pathsOf({ build }: BuiltinCall, source: SourceInput): readonly string[] {
  return source.kind === 'generated' ? generatedOutputs(build.graph, source.list) : [source.path];
}

/** The languages of these sources. The project must have added each. */
export function languagesOf(call: BuiltinCall, sources: readonly SourceInput[], machine: MachineRole): Language[] {
  const available = [...call.scope.languages[machine]];
  const languages = new Set<Language>();
  const shown = (path: string): string => (path.startsWith('/') ? relative(call.build.sourceDir, path) : path);
  for (const source of sources) {
    for (const path of pathsOf(call, source)) {
      const language = languageOfSource(path, available);
      if (language === undefined) {
        const other = source.kind === 'file' ? unsupportedLanguageOfSource(path) : undefined;
        if (other !== undefined)
          throw new BuildError(`cannot compile '${shown(path)}': the language '${other}' is not supported`);
      } else if (available.includes(language)) languages.add(language);
      else {
        const forMachine = machine === 'build' ? ' for the build machine' : '';
        throw new BuildError(
          `cannot compile '${shown(path)}': the project has no ${LANGUAGES[language].displayName} compiler${forMachine}`,
          {
            notes: [
              machine === 'build'
                ? `call add_languages('${language}', native: true)`
                : `add '${language}' to the languages in project()`,
            ],
          },
        );
      }
    }
  }
  return [...languages];
}
