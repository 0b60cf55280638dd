import type { FileInput } from '../../graph/inputs.js';
import { signature, typedKwargs } from '../../values/signature.js';
import { objectOf, type Type } from '../../values/types.js';
import { BuildObject, type Value } from '../../values/value.js';

const FULL_PATH = signature({ doc: 'The absolute path of the file.', returns: 'str', since: '1.4.0' });

/** A source file, or one that setup wrote in the build folder. */
export class FileObject extends BuildObject {
  readonly typeName = 'file';
  readonly input: FileInput;

  constructor(
    readonly path: string,
    readonly built: boolean,
    /** The absolute path with any `..` and `.` that it was written with. */
    readonly spelling: string = path,
  ) {
    super();
    this.input = { kind: 'file', path, built };
  }

  override equals(other: Value): boolean {
    return other instanceof FileObject && other.path === this.path;
  }

  @typedKwargs(FULL_PATH)
  fullPath(): string {
    return this.path;
  }
}

export const file: Type<FileObject> = objectOf('file', () => FileObject);
