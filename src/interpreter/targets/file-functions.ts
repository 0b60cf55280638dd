import { BuildError } from '../../diagnostics/diagnostic.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, dictOf, listOf, oneOf, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { file, type FileObject } from '../files/file.js';
import { createIncludeObject, type IncludeDirectoriesObject } from '../files/include-directories.js';
import { sourceValue, toSourceInputs } from '../files/inputs.js';
import { sourceFile } from '../files/source-file.js';
import { StructuredSources } from './objects.js';

const FILES = signature({
  doc: 'Files of the current source folder, which keep their meaning when they are used in another.',
  returns: 'array[file]',
  rest: oneOf(str, file),
});
const INCLUDE_DIRECTORIES = signature({
  doc: 'Folders to search for headers. A relative one stands for both the source folder and its twin in the build folder.',
  returns: 'inc',
  rest: str,
  keywords: { is_system: bool.default(false).doc('Search them as system folders, whose warnings are hidden.') },
});
const STRUCTURED_SOURCES = signature({
  doc: 'Sources that must lie in a given tree of folders.',
  returns: 'structured_src',
  since: '0.62.0',
  keepArrays: true,
  positional: { root: listOf(sourceValue), folders: dictOf(listOf(sourceValue)).default(new Map()) },
});

export class FileFunctions {
  @typedKwargs(FILES)
  files({ scope }: BuiltinCall, { rest }: Args<typeof FILES>): FileObject[] {
    return rest.map((name) => sourceFile(scope, name));
  }

  @typedKwargs(INCLUDE_DIRECTORIES)
  includeDirectories(
    call: BuiltinCall,
    { rest, is_system }: Args<typeof INCLUDE_DIRECTORIES>,
  ): IncludeDirectoriesObject {
    return createIncludeObject(call, rest, is_system);
  }

  @typedKwargs(STRUCTURED_SOURCES)
  structuredSources({ scope }: BuiltinCall, { root, folders }: Args<typeof STRUCTURED_SOURCES>): StructuredSources {
    if (folders.has(''))
      throw new BuildError("a folder's name must not be empty", {
        argument: 1,
        notes: ['the first argument is the root'],
      });
    return new StructuredSources(
      new Map([['', root] as const, ...folders].map(([folder, values]) => [folder, toSourceInputs(scope, values)])),
    );
  }
}
