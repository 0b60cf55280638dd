import type { VariableReader } from '../../dependencies/finder.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Dependency, DependencyFields, DependencyId, IncludeType } from '../../graph/dependency.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, choice, objectOf, str, type Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { libraryHalf, toWholeLibrary } from '../targets/libraries.js';
import { deriveAll, withIncludeType } from './derive.js';
import { SharedFolders } from './shared-folders.js';
import { variableDefinitions } from './variables.js';

export const includeType: Type<IncludeType> = choice('preserve', 'system', 'non-system');

const USE_GET_VARIABLE = { since: '0.56.0', advice: 'use get_variable()' };
const DEFINE_DOC = 'Names and values in turn, of variables that pkg-config is to redefine first.';
const HALF = {
  returns: 'dep',
  since: '1.6.0',
  keywords: { recursive: bool.default(false).doc('Also in the dependencies that it brings.') },
} as const;

const FOUND = signature({ doc: 'Whether the dependency was found.', returns: 'bool' });
const NAME = signature({ doc: 'The name that it was found under.', returns: 'str', since: '0.48.0' });
const VERSION = signature({ doc: "Its version, or `'unknown'`.", returns: 'str' });
const TYPE_NAME = signature({
  name: 'type_name',
  doc: 'How it was found: `internal`, `pkgconfig`, `cmake`, `config-tool`, `system`, `builtin`, `library` or `not-found`.',
  returns: 'str',
});
const INCLUDE_TYPE = signature({ doc: 'The `include_type` that it has.', returns: 'str', since: '0.52.0' });
const AS_SYSTEM = signature({
  doc: 'A copy with another `include_type`. Compilers do not warn about system headers.',
  returns: 'dep',
  since: '0.52.0',
  positional: { include_type: includeType.default('system') },
});
const AS_LINK_WHOLE = signature({
  doc: 'A copy of a declared dependency that links its libraries whole. They must be static.',
  returns: 'dep',
  since: '0.56.0',
});
const AS_STATIC = signature({
  ...HALF,
  doc: 'A copy of a declared dependency that takes the static one of both libraries.',
});
const AS_SHARED = signature({
  ...HALF,
  doc: 'A copy of a declared dependency that takes the shared one of both libraries.',
});
const PARTIAL_DEPENDENCY = signature({
  doc: 'A copy that keeps only the chosen parts, of itself and of the dependencies that it brings.',
  returns: 'dep',
  since: '0.46.0',
  keywords: {
    compile_args: bool.default(false),
    link_args: bool.default(false),
    links: bool.default(false).doc('The libraries in `link_with` and `link_whole`.'),
    includes: bool.default(false).doc('The `include_directories`. An `-I` from the system is a compile argument.'),
    sources: bool.default(false),
  },
});
const GET_VARIABLE = signature({
  doc: 'The value of a variable. The keyword for the way that the dependency was found overrides the name.',
  returns: 'str',
  since: '0.51.0',
  positional: { name: str.optional().since('0.58.0') },
  keywords: {
    pkgconfig: str.optional(),
    cmake: str.optional(),
    configtool: str.optional().doc('An option of the tool, without its `--`.'),
    internal: str.optional().since('0.54.0'),
    system: str.optional().since('1.6.0'),
    default_value: str.optional().doc('The result when there is no such variable, which is otherwise an error.'),
    pkgconfig_define: variableDefinitions.doc(DEFINE_DOC),
  },
});
const GET_PKGCONFIG_VARIABLE = signature({
  doc: 'The value of a variable in the `.pc` file.',
  returns: 'str',
  since: '0.36.0',
  deprecated: USE_GET_VARIABLE,
  positional: { name: str },
  keywords: {
    define_variable: variableDefinitions.since('0.44.0').doc(DEFINE_DOC),
    default: str.default('').since('0.45.0').doc('The result when there is no such variable.'),
  },
});
const GET_CONFIGTOOL_VARIABLE = signature({
  doc: 'What the config tool prints for `--NAME`.',
  returns: 'str',
  since: '0.44.0',
  deprecated: USE_GET_VARIABLE,
  positional: { name: str },
});

const VARIABLE_KEYWORDS: Readonly<Record<string, 'pkgconfig' | 'cmake' | 'configtool' | 'internal'>> = {
  pkgconfig: 'pkgconfig',
  cmake: 'cmake',
  'config-tool': 'configtool',
  internal: 'internal',
};

/** Made from a node: `new DependencyObject(call.build.graph.addDependency(fields, call.span))`. */
export class DependencyObject extends BuildObject {
  readonly typeName = 'dep';

  constructor(
    readonly node: Dependency,
    /** For the variables that are not in the node, because a tool has to be asked for each. */
    private readonly readVariable?: VariableReader,
    /** The same dependency before an include type changed it. */
    private readonly unconverted: Dependency = node,
  ) {
    super();
  }

  /** The same for a dependency and for its copies under another name or include type. */
  get identity(): DependencyId {
    return this.unconverted.id;
  }

  /** How messages name it. */
  private get label(): string {
    return this.node.name === '' ? 'this dependency' : `the dependency '${this.node.name}'`;
  }

  /** A copy that differs in some fields. */
  with(call: BuiltinCall, fields: DependencyFields): DependencyObject {
    const node = call.build.graph.addDependency({ ...this.node, ...fields }, call.span);
    return new DependencyObject(node, this.readVariable, this.unconverted);
  }

  withIncludeType(call: BuiltinCall, type: IncludeType): DependencyObject {
    return type === this.node.includeType ? this : this.with(call, withIncludeType(this.unconverted, type));
  }

  @typedKwargs(FOUND)
  found(): boolean {
    return this.node.found;
  }

  @typedKwargs(NAME)
  name(): string {
    const { name, kind, id } = this.node;
    return name === '' && kind === 'internal' ? id : name;
  }

  @typedKwargs(VERSION)
  version(call: BuiltinCall): string {
    if (this.node.kind === 'library') call.usesExtension('version() of a result of find_library()');
    return this.node.version;
  }

  @typedKwargs(TYPE_NAME)
  kind(): string {
    return this.node.kind;
  }

  @typedKwargs(INCLUDE_TYPE)
  includeType(): string {
    return this.node.includeType;
  }

  @typedKwargs(AS_SYSTEM)
  asSystem(call: BuiltinCall, { include_type }: Args<typeof AS_SYSTEM>): DependencyObject {
    return this.withIncludeType(call, include_type);
  }

  @typedKwargs(AS_LINK_WHOLE)
  asLinkWhole(call: BuiltinCall): DependencyObject {
    this.assertKind(call, 'internal', 'declare_dependency()');
    const { linkWith, linkWhole } = this.node;
    const whole = linkWith.map((library) => toWholeLibrary(call.build.graph, { ...library, either: false }));
    return this.with(call, { linkWith: [], linkWhole: [...linkWhole, ...whole] });
  }

  @typedKwargs(AS_STATIC)
  asStatic(call: BuiltinCall, { recursive }: Args<typeof AS_STATIC>): DependencyObject {
    return this.withHalves(call, 'static_library', recursive);
  }

  @typedKwargs(AS_SHARED)
  asShared(call: BuiltinCall, { recursive }: Args<typeof AS_SHARED>): DependencyObject {
    return this.withHalves(call, 'shared_library', recursive);
  }

  private withHalves(call: BuiltinCall, kind: 'static_library' | 'shared_library', deep: boolean): DependencyObject {
    this.assertKind(call, 'internal', 'declare_dependency()');
    const { graph } = call.build;
    const change = ({ linkWith }: Dependency): DependencyFields => ({
      linkWith: linkWith.map((library) => libraryHalf(graph, library, kind)),
    });
    return deep
      ? new DependencyObject(deriveAll(graph, this.node, call.span, change))
      : this.with(call, change(this.node));
  }

  @typedKwargs(PARTIAL_DEPENDENCY)
  partialDependency(call: BuiltinCall, kept: Args<typeof PARTIAL_DEPENDENCY>): DependencyObject {
    const dropped: DependencyFields = {
      ...(kept.compile_args ? {} : { compileArgs: [], rustCfg: [] }),
      ...(kept.link_args ? {} : { linkArgs: [] }),
      ...(kept.links ? {} : { linkWith: [], linkWhole: [] }),
      ...(kept.includes ? {} : { includeDirectories: [] }),
      ...(kept.sources ? {} : { sources: [] }),
      objects: [],
      extraFiles: [],
    };
    // As in Meson, a part of a declared dependency does not inherit its include type.
    const { node, unconverted } = this;
    const whole = node.kind === 'internal' ? { ...node, ...withIncludeType(unconverted, 'preserve') } : node;
    const part = deriveAll(call.build.graph, whole, call.span, () => dropped);
    return new DependencyObject(part, this.readVariable);
  }

  @typedKwargs(GET_VARIABLE)
  getVariable(call: BuiltinCall, args: Args<typeof GET_VARIABLE>): string {
    const keyword = VARIABLE_KEYWORDS[this.node.kind] ?? 'system';
    const name = args[keyword] ?? args.name;
    const value = name === undefined ? undefined : this.variable(name, args.pkgconfig_define);
    if (value !== undefined && keyword === 'internal') call.build.state.get(SharedFolders).offer(value);
    const result = value ?? args.default_value;
    if (result !== undefined) return result;
    const advice = "give a 'default_value' for this case";
    if (!this.node.found)
      throw new BuildError(`${this.label} was not found, so it has no variables`, { notes: [advice] });
    if (name === undefined) throw new BuildError(`get_variable() needs a name, or '${keyword}:', for ${this.label}`);
    const notes = [...didYouMean(name, Object.keys(this.node.variables)), advice];
    throw new BuildError(`${this.label} has no variable '${name}'`, { value: name, notes });
  }

  @typedKwargs(GET_PKGCONFIG_VARIABLE)
  getPkgconfigVariable(call: BuiltinCall, args: Args<typeof GET_PKGCONFIG_VARIABLE>): string {
    this.assertKind(call, 'pkgconfig', 'pkg-config');
    return this.variable(args.name, args.define_variable) ?? args.default;
  }

  @typedKwargs(GET_CONFIGTOOL_VARIABLE)
  getConfigtoolVariable(call: BuiltinCall, { name }: Args<typeof GET_CONFIGTOOL_VARIABLE>): string {
    this.assertKind(call, 'config-tool', 'a config tool');
    return this.variable(name, []) ?? '';
  }

  private variable(name: string, definitions: readonly string[]): string | undefined {
    const { variables } = this.node;
    return Object.hasOwn(variables, name) ? variables[name] : this.readVariable?.(name, definitions);
  }

  private assertKind(call: BuiltinCall, kind: string, origin: string): void {
    if (this.node.kind === kind) return;
    throw new BuildError(`${call.name}() is only for a dependency from ${origin}`, {
      notes: [`the type of ${this.label} is '${this.node.kind}'`],
    });
  }
}

export const dependency: Type<DependencyObject> = objectOf('dep', () => DependencyObject);
