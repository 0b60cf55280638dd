import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, noticeVersions, str, type VersionNotices } from '../../values/types.js';
import { BuildObject, DISABLER, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import type { Module, ModuleDefinition } from '../module.js';
import { required, requirementOf } from '../project/feature-option.js';

/** Meson's own modules. One that the table of modules lacks is unsupported, not misspelt. */
export const MESON_MODULES: ReadonlySet<string> = new Set(
  `cmake codegen cuda dlang external_project fs gnome hotdoc i18n icestorm java keyval modtest pkgconfig python python3
  qt qt4 qt5 qt6 rust simd snippets sourceset wayland windows`.split(/\s+/),
);

const IMPORT = signature({
  doc: 'Loads a module.',
  positional: { name: str },
  keywords: {
    required: required.since('0.59.0'),
    disabler: bool.default(false).since('0.59.0').doc('Give a disabler when the module is not found.'),
  },
  returns: 'module',
});
const FOUND = signature({ doc: 'Whether the module is available: it is not.', returns: 'bool', since: '0.59.0' });

export class MissingModule extends BuildObject {
  readonly typeName = 'missing_module';

  @typedKwargs(FOUND)
  found(): boolean {
    return false;
  }
}

class LoadedModules {
  readonly byName = new Map<string, Module>();
}

function notAvailable({ build }: BuiltinCall, name: string): BuildError {
  const names = Object.keys(build.modules).sort();
  if (!MESON_MODULES.has(name)) {
    return new BuildError(`there is no module '${name}'`, { argument: 0, notes: didYouMean(name, names) });
  }
  const notes = [`it has these: ${names.join(', ')}`];
  return new BuildError(`the module '${name}' is not supported by kaon`, { argument: 0, notes });
}

export function checkStability(
  call: VersionNotices,
  name: string,
  module: ModuleDefinition,
  asUnstable: boolean,
): void {
  const { unstable = false, stableSince } = module;
  if (stableSince === undefined) {
    if (asUnstable === unstable) return;
    const state = unstable ? 'is not stable yet' : 'was never unstable';
    const notes = [`import it as '${unstable ? 'unstable-' : ''}${name}'`];
    throw new BuildError(`the module '${name}' ${state}`, { argument: 0, notes });
  }
  if (asUnstable) call.usesDeprecated(`the name 'unstable-${name}'`, stableSince, `import it as '${name}'`, 0);
  else call.usesNewFeature(`the name '${name}' without 'unstable-'`, stableSince, 0);
}

export class ImportFunctions {
  @typedKwargs(IMPORT)
  import(call: BuiltinCall, args: Args<typeof IMPORT>): Value {
    const { modules, state } = call.build;
    const requirement = requirementOf(args.required);
    const name = args.name.replace(/^unstable[-_]/, '');
    const definition = Object.hasOwn(modules, name) ? modules[name] : undefined;
    if (!definition && requirement.required) throw notAvailable(call, name);
    if (!definition || requirement.disabled) return args.disabler ? DISABLER : new MissingModule();

    if (args.name.startsWith('unstable_')) {
      const advice = `write 'unstable-${name}', with a hyphen`;
      call.usesAccident(`the name '${args.name}'`, advice, 0);
    }
    noticeVersions(definition, `the module '${name}'`, call, 0);
    checkStability(call, name, definition, name !== args.name);
    const { byName } = state.get(LoadedModules);
    const module = byName.get(name) ?? definition.create();
    byName.set(name, module);
    return module;
  }
}
