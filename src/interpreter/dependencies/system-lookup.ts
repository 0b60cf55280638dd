import { resolve } from 'node:path';
import type { Request } from '../../dependencies/finder.js';
import { searchSystem, specialFinder, unsupportedLookup } from '../../dependencies/search.js';
import { BuildError, type Blame } from '../../diagnostics/diagnostic.js';
import type { Language, MachineRole } from '../../graph/toolchain.js';
import type { BuiltinCall } from '../call.js';
import { DependencyObject } from './dependency-object.js';
import type { DependencyArgs } from './signature.js';
import { Systems } from './systems.js';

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
  const since = specialFinder(name)?.since;
  if (since !== undefined) call.usesNewFeature(`the lookup of '${name}'`, since);

  const system = build.state.get(Systems).get(machine);
  const warn = (message: string, blame?: Blame): void => call.warn(message, blame);
  const { found, misses } = searchSystem({ request: requestOf(call, name, args), system, warn });
  const reasons = misses.map(({ method, reason }) => `${method}: ${reason}`);
  for (const reason of reasons) build.reporter.detail(`${name} by ${reason}`);
  if (!found) {
    const methods = [...new Set(misses.map(({ method }) => method))];
    build.reporter.result(label, false, methods.length > 0 ? `(tried ${methods.join(', ')})` : '');
    return reasons.length > 0 ? reasons : [`'${name}' cannot be looked up with method '${args.method}'`];
  }
  const { readVariable, ...fields } = found;
  const node = build.graph.addDependency(fields, call.span);
  build.reporter.result(label, true, node.version === 'unknown' ? '' : node.version);
  return new DependencyObject(node, readVariable).withIncludeType(call, args.include_type ?? 'preserve');
}
