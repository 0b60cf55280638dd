import { relative, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { BuildTarget } from '../../graph/build-target.js';
import { sourceKey, type ObjectsInput, type SourceInput } from '../../graph/inputs.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, MISMATCH, objectOf, Type } from '../../values/types.js';
import { BuildObject, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { FileObject } from '../files/file.js';
import { IncludeDirectoriesObject } from '../files/include-directories.js';
import { sourceValue, toSourceInputs } from '../files/inputs.js';
import { TargetObject } from '../files/target-object.js';

export class ExtractedObjects extends BuildObject {
  readonly typeName = 'extracted_obj';

  constructor(readonly input: ObjectsInput) {
    super();
  }
}

export class StructuredSources extends BuildObject {
  readonly typeName = 'structured_src';

  /** The sources by the folder that they are laid out in; the root is the empty string. */
  constructor(readonly folders: ReadonlyMap<string, readonly SourceInput[]>) {
    super();
  }
}

const EXTRACT_OBJECTS = signature({
  doc: 'The object files of some of its sources, for the `objects` of another target.',
  returns: 'extracted_obj',
  rest: sourceValue,
});
const EXTRACT_ALL_OBJECTS = signature({
  doc: 'The object files of all its sources.',
  returns: 'extracted_obj',
  keywords: { recursive: bool.optional().since('0.46.0').doc('Also those that it was given in `objects`.') },
});
const FULL_PATH = signature({ doc: 'The absolute path of its output.', returns: 'str' });
const PATH = signature({
  doc: 'The same as `full_path()`.',
  returns: 'str',
  since: '0.59.0',
  deprecated: { since: '0.59.0', advice: 'use full_path()' },
});
const OUTDIR = signature({ doc: 'The folder of its output, relative to the top of the build folder.', returns: 'str' });
const GET_ID = signature({ doc: 'Its id in the graph.', returns: 'str' });
const NAME = signature({ doc: 'The name that it was declared with.', returns: 'str', since: '0.54.0' });
const FOUND = signature({
  doc: 'Always true, so that it can stand in for a program.',
  returns: 'bool',
  since: '0.59.0',
});
const PRIVATE_DIR_INCLUDE = signature({
  doc: 'Its private folder, where its generators write, as an include folder.',
  returns: 'inc',
});

export class BuildTargetObject extends TargetObject<BuildTarget> {
  get typeName(): string {
    return this.node.kind === 'executable' ? 'exe' : 'lib';
  }

  override equals(other: Value): boolean {
    return other instanceof BuildTargetObject && other.node === this.node;
  }

  @typedKwargs(EXTRACT_OBJECTS)
  extractObjects(call: BuiltinCall, { rest }: Args<typeof EXTRACT_OBJECTS>): ExtractedObjects {
    const { node } = this;
    if (node.project !== call.scope.place.id) {
      throw new BuildError(`'${node.name}' belongs to another project, so its objects cannot be picked out`);
    }
    const inOwnFolder = rest.map((value) =>
      typeof value === 'string' ? new FileObject(resolve(node.sourceDir, value), false) : value,
    );
    const sources = toSourceInputs(call.scope, inOwnFolder);
    const owner = this.objectOwner(call);
    const own = new Set(owner.sources.map(sourceKey));
    for (const source of sources) {
      if (own.has(sourceKey(source))) continue;
      const shown = source.kind === 'generated' ? 'this generated list' : `'${relative(node.sourceDir, source.path)}'`;
      throw new BuildError(`${shown} is not a source of '${node.name}'`);
    }
    if (owner.unitySize > 0 && new Set(sources.map(sourceKey)).size < own.size) {
      throw new BuildError(`'${node.name}' is a unity build, so its sources have no objects of their own`, {
        notes: ["use extract_all_objects(), or give the target override_options: {'unity': 'off'}"],
      });
    }
    return new ExtractedObjects({ kind: 'objects', target: owner.id, sources, recursive: false });
  }

  @typedKwargs(EXTRACT_ALL_OBJECTS)
  extractAllObjects(call: BuiltinCall, { recursive }: Args<typeof EXTRACT_ALL_OBJECTS>): ExtractedObjects {
    const owner = this.objectOwner(call);
    if (recursive === undefined && owner.objects.length > 0) {
      call.warn(`extract_all_objects() leaves out the objects that '${owner.name}' was given`, {
        notes: ['say which is meant, with recursive: true or recursive: false'],
      });
    }
    return new ExtractedObjects({ kind: 'objects', target: owner.id, recursive: recursive ?? false });
  }

  /** The static half of both libraries may have no sources, only the objects of the shared half. */
  private objectOwner({ build }: BuiltinCall): BuildTarget {
    const { twin, sources, kind } = this.node;
    const other = twin !== undefined && kind === 'static_library' && sources.length === 0 && build.graph.target(twin);
    return other && other.kind === 'shared_library' ? other : this.node;
  }

  @typedKwargs(FULL_PATH)
  fullPath(): string {
    return this.node.outputs[0] ?? '';
  }

  @typedKwargs(PATH)
  path(): string {
    return this.fullPath();
  }

  @typedKwargs(OUTDIR)
  outdir({ build }: BuiltinCall): string {
    return relative(build.buildDir, resolve(this.fullPath(), '..'));
  }

  @typedKwargs(GET_ID)
  getId(): string {
    return this.node.id;
  }

  @typedKwargs(NAME)
  name(): string {
    return this.node.name;
  }

  @typedKwargs(FOUND)
  found(): boolean {
    return true;
  }

  @typedKwargs(PRIVATE_DIR_INCLUDE)
  privateDirInclude(): IncludeDirectoriesObject {
    const { privateDir } = this.node;
    return new IncludeDirectoriesObject({ directories: [{ source: privateDir }], system: false }, [privateDir]);
  }
}

const GET_SHARED_LIB = signature({ doc: 'The shared library alone.', returns: 'lib' });
const GET_STATIC_LIB = signature({ doc: 'The static library alone.', returns: 'lib' });

/** Acts as the half that `default_both_libraries` picks. */
export class BothLibrariesObject extends BuildTargetObject {
  constructor(
    readonly sharedHalf: BuildTarget,
    readonly staticHalf: BuildTarget,
    preferStatic: boolean,
  ) {
    super(preferStatic ? staticHalf : sharedHalf);
  }

  override get typeName(): string {
    return 'both_libs';
  }

  @typedKwargs(GET_SHARED_LIB)
  getSharedLib(): BuildTargetObject {
    return new BuildTargetObject(this.sharedHalf);
  }

  @typedKwargs(GET_STATIC_LIB)
  getStaticLib(): BuildTargetObject {
    return new BuildTargetObject(this.staticHalf);
  }
}

export const buildTarget: Type<BuildTargetObject> = objectOf('build_tgt', () => BuildTargetObject);
export const executable: Type<BuildTargetObject> = new Type<BuildTargetObject>('exe', (value) =>
  value instanceof BuildTargetObject && value.node.kind === 'executable' ? value : MISMATCH,
);
export const extractedObjects: Type<ExtractedObjects> = objectOf('extracted_obj', () => ExtractedObjects);
export const structuredSources: Type<StructuredSources> = objectOf('structured_src', () => StructuredSources);
