import { join, relative, resolve } from 'node:path';
import { openCrates, PROGRAM_FOLDERS, type CrateSpec } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { sha256 } from '../../host/digest.js';
import { isWithin, PRIVATE_DIR } from '../../host/paths.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, dictOf, listOf, many, oneOf, str } from '../../values/types.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import type { Call } from '../module.js';
import { featureOption } from '../project/feature-option.js';
import { annotations } from './annotations.js';
import type { CrateBuilder } from './builder.js';
import { cargoOptions } from './locked-crates.js';
import { CargoPackage, CargoSubproject } from './package-object.js';
import { recordOf } from './record-type.js';
import { USUAL_CHOICES, type Choices, type Selection } from './selection.js';
import { CargoCrates, CargoWorkspace } from './workspace-object.js';
import { Workspaces } from './workspaces.js';

export const CARGO_OBJECTS = {
  rust_workspace: CargoWorkspace,
  rust_package: CargoPackage,
  rust_subproject: CargoSubproject,
  rust_crates: CargoCrates,
};

const someOrAll = oneOf(bool, listOf(str)).optional().extension();

export const WORKSPACE = signature({
  doc: "The Cargo workspace beside the project's top build file. The first call settles its features, for subprojects too.",
  returns: 'rust_workspace',
  since: '1.11.0',
  keywords: {
    default_features: bool.optional().doc('Whether the default features are on, as they are unless this is `false`.'),
    features: oneOf(listOf(str), dictOf(oneOf(bool, featureOption)).extension())
      .optional()
      .doc(
        'Features to turn on. In a dictionary, `false` or a disabled option turns a default one off, and `auto` leaves it.',
      ),
    extra_members: listOf(str)
      .optional()
      .since('1.12.0')
      .doc('The folders of members to build besides the default ones.'),
    dev_dependencies: someOrAll.doc('Which dev-dependencies tests and examples get. The default is all.'),
    build_dependencies: someOrAll.doc(
      "Which of the members' build-dependencies are on offer even when no script runs.",
    ),
    annotations: annotations.extension(),
    profile: str.optional().extension().doc('A profile of `Cargo.toml` to use, whatever the build type.'),
  },
});

const crateSpec = recordOf({
  version: str.optional(),
  package: str.optional(),
  features: many(str),
  default_features: bool.default(true),
  path: str.optional(),
  git: str.optional(),
  branch: str.optional(),
  tag: str.optional(),
  rev: str.optional(),
  registry: str.optional(),
});

export const CRATES = signature({
  doc: 'Crates for a project that has no `Cargo.toml`. Each is a version requirement, or a dictionary like a dependency in a manifest.',
  returns: 'rust_crates',
  extension: true,
  positional: { crates: dictOf(oneOf(str, crateSpec)) },
  keywords: {
    lock_file: str.default('crates.lock').doc('The file that pins their versions. It is written if it is missing.'),
    annotations,
  },
});

function choicesOf(args: Args<typeof WORKSPACE>): Choices {
  const { features = [] } = args;
  const states = 'get' in features ? [...features] : features.map((name) => [name, true] as const);
  const named = (wanted: boolean): string[] =>
    states.flatMap(([name, value]) => {
      const state = typeof value === 'boolean' ? value : value.enabled() || (value.disabled() ? false : undefined);
      return state === wanted ? name : [];
    });
  return {
    defaultFeatures: args.default_features ?? true,
    features: [...new Set(named(true))].sort(),
    withoutFeatures: named(false).sort(),
    extraMembers: args.extra_members ?? [],
    devDependencies: args.dev_dependencies ?? true,
    buildDependencies: args.build_dependencies ?? false,
    annotations: args.annotations ?? new Map(),
    profile: args.profile,
  };
}

/** A later call may repeat what the first said, or say nothing. */
function assertSameChoices(call: BuiltinCall, first: Choices, later: Choices): void {
  const features = (choices: Choices): unknown => [choices.defaultFeatures, choices.features, choices.withoutFeatures];
  const readers: Readonly<Record<string, (choices: Choices) => unknown>> = {
    default_features: features,
    features,
    extra_members: (choices) => choices.extraMembers,
    dev_dependencies: (choices) => choices.devDependencies,
    build_dependencies: (choices) => choices.buildDependencies,
    profile: (choices) => choices.profile,
  };
  for (const argument of call.keywords.keys()) {
    const read = readers[argument];
    if (read && JSON.stringify(read(first)) === JSON.stringify(read(later))) continue;
    throw new BuildError(`'${argument}' cannot change once the workspace is configured`, {
      argument,
      notes: ['give it in the first call of workspace(), ahead of any Cargo subproject'],
    });
  }
}

/** Resolves at once, so that a mistake is reported at the call that made it. */
function checkNames(selection: Selection, featureNames: readonly string[]): void {
  const { workspace, choices, roots } = selection;
  const used = selection.graph().units.map((unit) => unit.package);
  const check = (argument: string, what: string, names: Iterable<string>, known: readonly string[]): void => {
    const name = [...names].find((each) => !known.includes(each));
    if (name === undefined) return;
    throw new BuildError(`there is no ${what} '${name}'`, { argument, value: name, notes: didYouMean(name, known) });
  };
  const dependencies = (kind: string): string[] =>
    workspace.members.flatMap((pkg) => pkg.dependencies.flatMap((each) => (each.kind === kind ? each.name : [])));
  const listed = (choice: boolean | readonly string[]): readonly string[] =>
    typeof choice === 'boolean' ? [] : choice;
  check(
    'annotations',
    'crate',
    choices.annotations.keys(),
    [...used, ...workspace.members, ...(workspace.lock?.packages ?? [])].map(({ name }) => name),
  );
  check(
    'features',
    'feature',
    featureNames.filter((name) => !name.includes('/')),
    ['default', ...roots.flatMap((pkg) => [...pkg.features.keys()])],
  );
  for (const [owner = '', feature] of featureNames.map((name) => name.split(/\??\//))) {
    if (feature === undefined) continue;
    const owners = roots.flatMap((pkg) => [{ name: pkg.name, packageName: pkg.name }, ...pkg.dependencies]);
    check(
      'features',
      'member or dependency',
      [owner],
      owners.map(({ name }) => name),
    );
    // The manifest of a dependency that is off has not been read.
    const read = used.filter((pkg) =>
      owners.some(({ name, packageName }) => name === owner && packageName === pkg.name),
    );
    if (read.length > 0)
      check('features', 'feature', [feature], ['default', ...read.flatMap((pkg) => [...pkg.features.keys()])]);
  }
  selection.checkFeaturesOff();
  check('dev_dependencies', 'dev-dependency', listed(choices.devDependencies), dependencies('dev'));
  check('build_dependencies', 'build-dependency', listed(choices.buildDependencies), dependencies('build'));
}

/** Cargo finds targets by their files, so a file that comes or goes in these folders calls for another setup. */
function watchLayout({ build }: BuiltinCall, { selection }: CrateBuilder): void {
  const packages = new Set([...selection.workspace.members, ...selection.graph().units.map((unit) => unit.package)]);
  const folders = [...packages]
    .filter(({ origin, dir }) => origin === 'path' && !isWithin(build.buildDir, dir))
    .flatMap(({ dir }) => [dir, ...PROGRAM_FOLDERS.map((name) => join(dir, name))]);
  for (const folder of folders) if (build.host.status(folder)) build.graph.listedFolders.add(folder);
}

export function cargoWorkspace(moduleCall: Call, args: Args<typeof WORKSPACE>): CargoWorkspace {
  const call = asBuiltinCall(moduleCall);
  const workspaces = call.build.state.get(Workspaces);
  const { sourceDir } = call.scope.place;
  const choices = choicesOf(args);
  const earlier = workspaces.covering(sourceDir);
  if (earlier) assertSameChoices(call, earlier.selection.choices, choices);
  const keys = args.features && 'get' in args.features ? [...args.features.keys()] : [];
  const builder =
    earlier ??
    workspaces.add(call, workspaces.open(sourceDir, false), choices, true, (selection) => checkNames(selection, keys));
  if (!earlier) watchLayout(call, builder);
  return new CargoWorkspace(builder, sourceDir);
}

export function cargoCrates(moduleCall: Call, args: Args<typeof CRATES>): CargoCrates {
  const call = asBuiltinCall(moduleCall);
  const { scope, build } = call;
  const specs = new Map(
    [...args.crates].map(([name, given]): [string, CrateSpec] => {
      if (typeof given === 'string') return [name, { version: given }];
      const { default_features: defaultFeatures, path, ...spec } = given;
      return [
        name,
        { ...spec, defaultFeatures, path: path === undefined ? undefined : resolve(scope.sourceDir, path) },
      ];
    }),
  );
  const lockPath = resolve(scope.sourceDir, args.lock_file);
  const tag = sha256(relative(build.sourceDir, lockPath), 8);
  const scratchDir = join(build.buildDir, PRIVATE_DIR, `crates-${tag}`);
  const workspace = openCrates(
    build.host,
    { specs, lockPath, scratchDir },
    { ...cargoOptions(build), configDir: scope.sourceDir },
  );
  const choices = { ...USUAL_CHOICES, annotations: args.annotations ?? new Map() };
  const builder = build.state
    .get(Workspaces)
    .add(call, workspace, choices, true, (selection) => checkNames(selection, []));
  watchLayout(call, builder);
  return new CargoCrates(builder);
}
