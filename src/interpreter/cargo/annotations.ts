import { matchesPlatform, matchesRequirement, type Package, type Platform } from '../../cargo/index.js';
import { bool, dictOf, listOf, many, oneOf, str, type TypeOf } from '../../values/types.js';
import { dependency } from '../dependencies/dependency-object.js';
import { file } from '../files/file.js';
import { buildOutput } from '../files/target-object.js';
import { buildTarget } from '../targets/objects.js';
import { recordOf } from './record-type.js';

const annotation = recordOf({
  version: str.optional().check((range) => void matchesRequirement(range ?? '*', '1.0.0')),
  platforms: many(str),
  features: many(str),
  rust_args: many(str),
  rust_env: dictOf(str).default(new Map()),
  dependencies: many(dependency),
  build_script: bool.default(true),
  build_script_env: dictOf(oneOf(str, file, buildOutput)).default(new Map()),
  build_script_inputs: many(oneOf(file, buildOutput)),
  replace_with: oneOf(dependency, buildTarget).optional(),
});

export type Annotation = TypeOf<typeof annotation>;
export type Annotations = ReadonlyMap<string, readonly Annotation[]>;

export const annotations = dictOf(listOf(annotation))
  .optional()
  .doc('Changes to how crates are built, under the name of each package.');

export function annotationsFor(all: Annotations, pkg: Package, platform: Platform): Annotation[] {
  return (all.get(pkg.name) ?? []).filter(
    ({ version, platforms }) =>
      (version === undefined || matchesRequirement(version, pkg.version)) &&
      (platforms.length === 0 || platforms.some((key) => matchesPlatform(key, platform))),
  );
}
