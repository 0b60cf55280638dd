import { resolve } from 'node:path';
import type { Request } from '../../dependencies/finder.js';
import { searchSystem, specialFinder, unsupportedLookup } from '../../dependencies/search.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Language, MachineRole } from '../../graph/toolchain.js';
import type { BuiltinCall } from '../call.js';
import type { DependencyObject } from './dependency-object.js';
import type { DependencyArgs } from './signature.js';
import { objectOfFound, searchOf } from './systems.js';

function languageOf(name: string | undefined): Language | undefined {
  const language = name?.toLowerCase();
  if (language === undefined || language === 'c' || language === 'cpp') return language;
  throw new BuildError(`kaon does not support dependencies for the language '${name}'`, { argument: 'language' });
}

function requestOf({ scope }: BuiltinCall, name: string, args: DependencyArgs): Request {
  return {
    name,
    method: args.method,
    version: args.version,
    static: args.static ?? scope.option('prefer_static') === true,
    language: languageOf(args.language),
    modules: args.modules,
    optionalModules: args.optional_modules,
    main: args.main,
    embed: args.embed,
    threading: args.threading,
    components: args.components,
    cmakeArgs: args.cmake_args,
    cmakeModulePath: args.cmake_module_path.map((folder) => resolve(scope.place.sourceDir, folder)),
    cmakePackageVersion: args.cmake_package_version,
  };
}

/** Looks for one name on the system. If it is not there, gives a line for each place that was tried. */
export function lookOnSystem(
  call: BuiltinCall,
  name: string,
  args: DependencyArgs,
  machine: MachineRole,
): DependencyObject | string[] {
  const { build } = call;
  const label = `${machine === 'build' ? 'Build-time' : 'Run-time'} dependency ${name} found`;
  const unsupported = unsupportedLookup(name, args.method);
  if (unsupported !== undefined) {
    call.warn(unsupported, { notes: ['a subproject or meson.override_dependency() can supply it'] });
    build.reporter.result(label, false, '(not supported)');
    return [unsupported];
  }

  const { found, misses } = searchSystem(searchOf(call, requestOf(call, name, args), machine));
  const reasons = misses.map(({ method, reason }) => `${method}: ${reason}`);
  for (const reason of reasons) build.reporter.detail(`${name} by ${reason}`);
  if (!found) {
    const methods = [...new Set(misses.map(({ method }) => method))];
    build.reporter.result(label, false, methods.length > 0 ? `(tried ${methods.join(', ')})` : '');
    return reasons.length > 0 ? reasons : [`'${name}' cannot be looked up with method '${args.method}'`];
  }
  const since = specialFinder(name)?.since;
  if (since !== undefined) call.usesNewFeature(`the lookup of '${name}'`, since);
  build.reporter.result(label, true, found.version === 'unknown' ? '' : found.version);
  return objectOfFound(call, found).withIncludeType(call, args.include_type ?? 'preserve');
}
