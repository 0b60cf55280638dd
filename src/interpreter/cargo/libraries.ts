// The library of a package, under a name and in a folder that a build file chooses.

import type { Unit } from '../../cargo/index.js';
import type { BuiltinCall } from '../call.js';
import type { DependencyObject } from '../dependencies/dependency-object.js';
import { overrideDependency } from '../dependencies/overrides.js';
import type { TargetType } from '../targets/functions.js';
import type { BuildTargetObject } from '../targets/objects.js';
import type { Additions, CrateBuilder } from './builder.js';
import { dependencyName, libraryOf, type Abi } from './names.js';

function targetTypeOf(crateTypes: readonly string[], abi: Abi): TargetType {
  if (abi === 'proc-macro') return 'shared_library';
  const isShared = crateTypes.includes(abi === 'c' ? 'cdylib' : 'dylib');
  const isStatic = crateTypes.some((type) => (abi === 'c' ? ['staticlib'] : ['lib', 'rlib']).includes(type));
  return !isShared ? 'static_library' : isStatic ? 'both_libraries' : 'shared_library';
}

export function declareLibrary(
  call: BuiltinCall,
  builder: CrateBuilder,
  unit: Unit,
  abi: Abi,
  given: Additions,
  type?: TargetType,
): BuildTargetObject {
  const target = libraryOf(unit.package);
  if (abi !== 'c' && builder.hasLibrary(unit)) {
    call.warn(`'${unit.package.name}' already has a library, which the other crates go on using`, {
      notes: ['declare it once, and before the targets that use it'],
    });
  }
  const request = {
    ...given,
    name: given.name ?? target.crateName,
    ...(abi === 'proc-macro' ? { rust_abi: undefined, rust_crate_type: abi } : { rust_abi: abi }),
  };
  const crate = abi === 'c' ? { name: target.crateName } : {};
  const library = builder.declare(call, {
    unit,
    target,
    type: type ?? targetTypeOf(target.crateTypes, abi),
    request,
    crate,
  });
  if (abi !== 'c') builder.adoptLibrary(call, unit, library);
  if (abi !== 'c' || !builder.additionsOf(target)) builder.remember(target, given);
  return library;
}

export function overrideLibrary(call: BuiltinCall, unit: Unit, abi: Abi, dependency: DependencyObject): void {
  const name = dependencyName(unit.package, abi);
  const { isCross } = call.build;
  const natives =
    isCross && abi === 'proc-macro' && !call.scope.place.forBuildMachine ? [false, true] : [unit.side === 'build'];
  for (const native of natives) overrideDependency(call, { name, dep_object: dependency, native, static: undefined });
}
