import type { PathInput, SourceInput } from '../../graph/inputs.js';
import { concatMap } from '../../graph/lists.js';
import { oneOf, str, type Type } from '../../values/types.js';
import { GeneratedListObject, generatedList } from '../commands/generated-list.js';
import type { Scope } from '../scope.js';
import { FileObject, file } from './file.js';
import { sourceFile } from './source-file.js';
import { buildOutput, type TargetObject } from './target-object.js';

export type PathValue = string | FileObject | TargetObject;
export type SourceValue = PathValue | GeneratedListObject;

/** A file's name, a file, or a target that stands for its outputs. */
export const pathValue: Type<PathValue> = oneOf(str, file, buildOutput);
export const sourceValue: Type<SourceValue> = oneOf(str, file, buildOutput, generatedList);

function pathInputsOf(scope: Scope, value: PathValue): readonly PathInput[] {
  return typeof value === 'string' || value instanceof FileObject ? [sourceFile(scope, value).input] : value.outputs;
}

export function toPathInputs(scope: Scope, values: readonly PathValue[]): PathInput[] {
  return concatMap(values, (value) => pathInputsOf(scope, value));
}

export function toSourceInputs(scope: Scope, values: readonly SourceValue[]): SourceInput[] {
  return concatMap(values, (value): readonly SourceInput[] =>
    value instanceof GeneratedListObject ? [{ kind: 'generated', list: value.node.id }] : pathInputsOf(scope, value),
  );
}
