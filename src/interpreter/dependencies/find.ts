import { BuildError } from '../../diagnostics/diagnostic.js';
import { typedKwargs } from '../../values/signature.js';
import { DISABLER, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { requirementOf } from '../project/feature-option.js';
import { DependencyObject } from './dependency-object.js';
import { Lookup } from './lookup.js';
import { DEPENDENCY, type DependencyArgs } from './signature.js';

/** An empty name stands for no name: such a dependency can come only from its fallback. */
function namesOf(call: BuiltinCall, given: readonly string[]): string[] {
  const names = given.filter((name) => name !== '');
  if (names.length > 1) call.usesNewFeature('dependency() with several names', '0.60.0');
  for (const [index, name] of names.entries()) {
    if (/[<>=]/.test(name)) {
      const notes = ["give the condition as version: '>=1.0'"];
      throw new BuildError(`the name of the dependency '${name}' has a condition in it`, { value: name, notes });
    }
    if (names.indexOf(name) < index) throw new BuildError(`the name '${name}' is given twice`, { argument: index });
  }
  return names;
}

function missing({ build }: BuiltinCall, names: readonly string[], lookup: Lookup, feature?: string): BuildError {
  const [first] = names;
  if (first === undefined && !lookup.hasFallback) {
    return new BuildError('a dependency with no name and no fallback is never found', {
      notes: ['give it required: false'],
    });
  }
  const shown = names.map((name) => `'${name}'`).join(' or ');
  const supply = [
    "install its development package, or add the folder of its .pc file to the option 'pkg_config_path'",
    `or build it from source, as ${build.subprojectDir}/${first} or ${build.subprojectDir}/${first}.wrap`,
  ];
  return new BuildError(`the dependency ${shown || 'with no name'} was not found`, {
    notes: [
      ...lookup.notes,
      ...(lookup.searchedSystem ? supply.slice(0, lookup.hasFallback ? 1 : 2) : []),
      ...(feature === undefined ? [] : [`to build without it, disable the option '${feature}'`]),
    ],
  });
}

function find(call: BuiltinCall, names: readonly string[], args: DependencyArgs): DependencyObject | undefined {
  const { required, disabled, feature } = requirementOf(args.required);
  if (disabled) {
    call.build.reporter.status(`Dependency ${names.join(', ')} skipped: the feature ${feature} is disabled`);
    return undefined;
  }
  const lookup = new Lookup(call, names, args, required);
  const found = lookup.find();
  if (!found && required) throw missing(call, names, lookup, feature);
  return found;
}

export class FindDependency {
  @typedKwargs(DEPENDENCY)
  dependency(call: BuiltinCall, args: DependencyArgs): Value {
    const { reporter, graph } = call.build;
    const names = namesOf(call, args.rest);
    let found: DependencyObject | undefined;
    try {
      found = find(call, names, args);
    } finally {
      if (!found && args.not_found_message !== '') reporter.message(args.not_found_message);
    }
    if (found) return args.include_type ? found.withIncludeType(call, args.include_type) : found;
    if (args.disabler) return DISABLER;
    return new DependencyObject(
      graph.addDependency({ name: names[0] ?? '', kind: 'not-found', found: false }, call.span),
    );
  }
}
