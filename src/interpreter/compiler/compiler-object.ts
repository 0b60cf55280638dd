import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Compiler, MachineRole } from '../../graph/toolchain.js';
import type { Pending } from '../../toolchain/checks/check.js';
import * as declarations from '../../toolchain/checks/declarations.js';
import { alignmentOf, computeInt, sizeOf } from '../../toolchain/checks/integers.js';
import type { PrefixOptions, Prober } from '../../toolchain/checks/prober.js';
import { driverOf, familyOf } from '../../toolchain/families/index.js';
import { typedKwargs, type Args } from '../../values/signature.js';
import { objectOf, type Type } from '../../values/types.js';
import { BuildObject, toInteger, type Integer, type Value } from '../../values/value.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import type { Call } from '../module.js';
import type { FeatureOption } from '../project/feature-option.js';
import { declarePreprocess } from '../targets/preprocess.js';
import { SupportCheck } from './argument-checks.js';
import { probeOptions, type CheckArgs } from './check-keywords.js';
import * as code from './code-checks.js';
import { FIND_LIBRARY, findLibraryDependency } from './find-library.js';
import * as S from './signatures.js';
import { SEE_LOG, verdict } from './verdict.js';

type Probe<T> = (prober: Prober, options: PrefixOptions) => Pending<T>;

/** What `meson.get_compiler()` gives. */
export class CompilerObject extends BuildObject {
  readonly typeName = 'compiler';

  constructor(
    readonly node: Compiler,
    readonly machine: MachineRole,
  ) {
    super();
  }

  override equals(other: Value): boolean {
    return other instanceof CompilerObject && other.node === this.node;
  }

  /** Starts checks under the calling project's options, without waiting for them and without printing. */
  prober(call: Call): Prober {
    const { scope, build } = asBuiltinCall(call);
    return build.toolchains.prober(this.node, this.machine, (name) => scope.option(name, this.machine));
  }

  @typedKwargs(S.GET_ID)
  getId(): string {
    return this.node.id;
  }

  @typedKwargs(S.GET_LINKER_ID)
  getLinkerId(): string {
    return (this.node.linker ?? this.node).id;
  }

  @typedKwargs(S.VERSION)
  version(): string {
    return this.node.version;
  }

  @typedKwargs(S.CMD_ARRAY)
  cmdArray(): string[] {
    return [...this.node.launcher, ...this.node.command];
  }

  @typedKwargs(S.GET_ARGUMENT_SYNTAX)
  getArgumentSyntax(): string {
    return familyOf(this.node).syntax;
  }

  @typedKwargs(S.SYMBOLS_HAVE_UNDERSCORE_PREFIX)
  symbolsHaveUnderscorePrefix(call: BuiltinCall): boolean {
    return declarations.hasUnderscorePrefix(this.prober(call)).wait();
  }

  @typedKwargs(S.COMPILES)
  compiles(call: BuiltinCall, args: Args<typeof S.COMPILES>): boolean {
    return code.compiles(call, this.prober(call), args);
  }

  @typedKwargs(S.LINKS)
  links(call: BuiltinCall, args: Args<typeof S.LINKS>): boolean {
    return code.links(call, this.prober(call), this.machine, args);
  }

  @typedKwargs(S.RUN)
  run(call: BuiltinCall, args: Args<typeof S.RUN>): Value {
    return code.run(call, this.prober(call), args);
  }

  @typedKwargs(S.HAS_HEADER)
  hasHeader(call: BuiltinCall, { header, ...args }: Args<typeof S.HAS_HEADER>): boolean {
    return this.ask(call, args, `Has header "${header}"`, `the header '${header}' was not found`, (prober, options) =>
      declarations.hasHeader(prober, header, options),
    );
  }

  @typedKwargs(S.CHECK_HEADER)
  checkHeader(call: BuiltinCall, { header, ...args }: Args<typeof S.CHECK_HEADER>): boolean {
    const refusal = `the header '${header}' is missing or does not compile`;
    return this.ask(call, args, `Check usable header "${header}"`, refusal, (prober, options) =>
      declarations.isUsableHeader(prober, header, options),
    );
  }

  @typedKwargs(S.HAS_HEADER_SYMBOL)
  hasHeaderSymbol(call: BuiltinCall, { header, symbol, ...args }: Args<typeof S.HAS_HEADER_SYMBOL>): boolean {
    const refusal = `the header '${header}' does not declare '${symbol}'`;
    return this.ask(call, args, `Header "${header}" has symbol "${symbol}"`, refusal, (prober, options) =>
      declarations.hasHeaderSymbol(prober, header, symbol, options),
    );
  }

  @typedKwargs(S.HAS_FUNCTION)
  hasFunction(call: BuiltinCall, { name, ...args }: Args<typeof S.HAS_FUNCTION>): boolean {
    const refusal = `the function '${name}' was not found`;
    return this.ask(call, args, `Checking for function "${name}"`, refusal, (prober, options) =>
      declarations.hasFunction(prober, name, options),
    );
  }

  @typedKwargs(S.HAS_TYPE)
  hasType(call: BuiltinCall, { type, ...args }: Args<typeof S.HAS_TYPE>): boolean {
    const refusal = `the type '${type}' was not found`;
    return this.ask(call, args, `Checking for type "${type}"`, refusal, (prober, options) =>
      declarations.hasType(prober, type, options),
    );
  }

  @typedKwargs(S.HAS_MEMBER)
  hasMember(call: BuiltinCall, { member, ...args }: Args<typeof S.HAS_MEMBER>): boolean {
    return this.hasMembers(call, { ...args, rest: [member] });
  }

  @typedKwargs(S.HAS_MEMBERS)
  hasMembers(call: BuiltinCall, { type, rest, ...args }: Args<typeof S.HAS_MEMBERS>): boolean {
    const members = `member${rest.length === 1 ? '' : 's'} ${rest.map((member) => `"${member}"`).join(', ')}`;
    const refusal = `the type '${type}' does not have the ${members.replaceAll('"', "'")}`;
    return this.ask(call, args, `Checking whether type "${type}" has ${members}`, refusal, (prober, options) =>
      declarations.hasMembers(prober, type, rest, options),
    );
  }

  @typedKwargs(S.GET_DEFINE)
  getDefine(call: BuiltinCall, { name, ...args }: Args<typeof S.GET_DEFINE>): string {
    const value = this.start(call, args, (prober, options) => declarations.getDefine(prober, name, options)).wait();
    call.build.reporter.status(`Fetching value of define "${name}": ${value ?? '(undefined)'}`);
    return value ?? '';
  }

  @typedKwargs(S.HAS_DEFINE)
  hasDefine(call: BuiltinCall, { name, ...args }: Args<typeof S.HAS_DEFINE>): boolean {
    const value = this.start(call, args, (prober, options) => declarations.getDefine(prober, name, options)).wait();
    call.build.reporter.result(`Checking if define "${name}" exists`, value !== undefined);
    return value !== undefined;
  }

  @typedKwargs(S.SIZEOF)
  sizeof(call: BuiltinCall, { type, ...args }: Args<typeof S.SIZEOF>): Integer {
    const size = this.start(call, args, (prober, options) => sizeOf(prober, type, options)).wait();
    return announce(call, `Checking for size of "${type}"`, size);
  }

  @typedKwargs(S.ALIGNMENT)
  alignment(call: BuiltinCall, { type, ...args }: Args<typeof S.ALIGNMENT>): Integer {
    const given = { ...args, no_builtin_args: true };
    const alignment = this.start(call, given, (prober, options) => alignmentOf(prober, type, options)).wait();
    if (alignment === undefined && !this.prober(call).site.isCross) {
      throw new BuildError(`cannot find the alignment of '${type}'`, { argument: 0, notes: [SEE_LOG] });
    }
    return announce(call, `Checking for alignment of "${type}"`, alignment);
  }

  @typedKwargs(S.COMPUTE_INT)
  computeInt(call: BuiltinCall, { expression, low, high, guess, ...args }: Args<typeof S.COMPUTE_INT>): Integer {
    const value = this.start(call, args, (prober, options) => computeInt(prober, expression, options)).wait();
    if (this.prober(call).site.isCross) {
      if (value === undefined) {
        throw new BuildError(`'${expression}' is not a constant, as a cross build needs`, { notes: [SEE_LOG] });
      }
      if (low !== undefined && high !== undefined && toInteger(value) !== guess && (value < low || value > high)) {
        throw new BuildError(`'${expression}' is ${value}, which is not from ${low} to ${high}`);
      }
    }
    return announce(call, `Computing int of "${expression}"`, value);
  }

  @typedKwargs(S.HAS_ARGUMENT)
  hasArgument(call: BuiltinCall, { argument, required }: Args<typeof S.HAS_ARGUMENT>): boolean {
    return this.hasMultiArguments(call, { rest: [argument], required });
  }

  @typedKwargs(S.HAS_MULTI_ARGUMENTS)
  hasMultiArguments(call: BuiltinCall, { rest, required }: Args<typeof S.HAS_MULTI_ARGUMENTS>): boolean {
    return new SupportCheck(call, this.prober(call), 'arguments').together(rest, required);
  }

  @typedKwargs(S.GET_SUPPORTED_ARGUMENTS)
  getSupportedArguments(call: BuiltinCall, { rest, checked }: Args<typeof S.GET_SUPPORTED_ARGUMENTS>): string[] {
    const onRefused = checked === 'warn' ? (refusal: string) => call.warn(refusal) : undefined;
    return new SupportCheck(call, this.prober(call), 'arguments').supported(rest, checked === 'require', onRefused);
  }

  @typedKwargs(S.FIRST_SUPPORTED_ARGUMENT)
  firstSupportedArgument(call: BuiltinCall, { rest }: Args<typeof S.FIRST_SUPPORTED_ARGUMENT>): string[] {
    return new SupportCheck(call, this.prober(call), 'arguments').first(rest);
  }

  @typedKwargs(S.HAS_LINK_ARGUMENT)
  hasLinkArgument(call: BuiltinCall, { argument, required }: Args<typeof S.HAS_LINK_ARGUMENT>): boolean {
    return this.hasMultiLinkArguments(call, { rest: [argument], required });
  }

  @typedKwargs(S.HAS_MULTI_LINK_ARGUMENTS)
  hasMultiLinkArguments(call: BuiltinCall, { rest, required }: Args<typeof S.HAS_MULTI_LINK_ARGUMENTS>): boolean {
    return new SupportCheck(call, this.prober(call), 'link arguments').together(rest, required);
  }

  @typedKwargs(S.GET_SUPPORTED_LINK_ARGUMENTS)
  getSupportedLinkArguments(call: BuiltinCall, { rest }: Args<typeof S.GET_SUPPORTED_LINK_ARGUMENTS>): string[] {
    return new SupportCheck(call, this.prober(call), 'link arguments').supported(rest);
  }

  @typedKwargs(S.FIRST_SUPPORTED_LINK_ARGUMENT)
  firstSupportedLinkArgument(call: BuiltinCall, { rest }: Args<typeof S.FIRST_SUPPORTED_LINK_ARGUMENT>): string[] {
    return new SupportCheck(call, this.prober(call), 'link arguments').first(rest);
  }

  @typedKwargs(S.HAS_FUNCTION_ATTRIBUTE)
  hasFunctionAttribute(call: BuiltinCall, { name, required }: Args<typeof S.HAS_FUNCTION_ATTRIBUTE>): boolean {
    return new SupportCheck(call, this.prober(call), 'function attribute').together([name], required);
  }

  @typedKwargs(S.GET_SUPPORTED_FUNCTION_ATTRIBUTES)
  getSupportedFunctionAttributes(
    call: BuiltinCall,
    { rest }: Args<typeof S.GET_SUPPORTED_FUNCTION_ATTRIBUTES>,
  ): string[] {
    return new SupportCheck(call, this.prober(call), 'function attribute').supported(rest);
  }

  @typedKwargs(FIND_LIBRARY)
  findLibrary(call: BuiltinCall, args: Args<typeof FIND_LIBRARY>): Value {
    return findLibraryDependency(call, this.prober(call), args);
  }

  @typedKwargs(S.PREPROCESS)
  preprocess(
    call: BuiltinCall,
    { rest, compile_args, include_directories, ...args }: Args<typeof S.PREPROCESS>,
  ): Value {
    driverOf(this.node);
    return declarePreprocess(call, {
      ...args,
      compiler: this.node,
      machine: this.machine,
      sources: rest,
      compileArgs: compile_args,
      includeDirectories: include_directories,
    });
  }

  private start<T>(call: BuiltinCall, args: CheckArgs, probe: Probe<T>): Pending<T> {
    driverOf(this.node);
    return probe(this.prober(call), probeOptions(call, this.node, args));
  }

  private ask(
    call: BuiltinCall,
    args: CheckArgs & { readonly required: boolean | FeatureOption },
    label: string,
    refusal: string,
    probe: Probe<boolean>,
  ): boolean {
    return verdict(call, { label, refusal, required: args.required }, () => this.start(call, args, probe));
  }
}

function announce(call: BuiltinCall, label: string, value = -1n): Integer {
  call.build.reporter.status(`${label}: ${value}`);
  return toInteger(value);
}

export const compiler: Type<CompilerObject> = objectOf('compiler', () => CompilerObject);
