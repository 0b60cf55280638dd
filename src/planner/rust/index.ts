import { dirname, isAbsolute } from 'node:path';
import { hasRustAbi, type CrateTarget } from '../../graph/crate.js';
import type { TargetId } from '../../graph/inputs.js';
import { compileFileArgs, depfileOf } from '../../toolchain/flags.js';
import { isLibrary } from '../../toolchain/languages.js';
import { throughRustc } from '../../toolchain/rust/flags.js';
import { aliasesOf, describeLink } from '../link.js';
import type { CompiledTarget } from '../objects.js';
import type { Planner } from '../planner.js';
import { planBundle } from './bundle.js';
import { cacheableCall } from './cacheable.js';
import { planClippy } from './clippy.js';
import { externsOf, inherit, looseObjects, type Inheritance } from './externs.js';
import { colorArgs, crateArguments, inCrateEnvironment, lateArgs, type Invocation } from './invocation.js';
import { renderRustProject } from './rust-project.js';
import { planDocumentation, planRustdocScript } from './rustdoc.js';
import { planCrateSources, type CrateContext } from './sources.js';

/** What rustc is told of the code in other languages, and the files that this names. */
interface Linkage {
  readonly args: readonly string[];
  readonly inputs: readonly string[];
}

/** Holds the lines in which rustc names the variables that the crate has read. An rlib may have no private folder. */
export function variablesFileOf({ outputs: [output = ''], privateDir }: CrateTarget): string {
  return output.endsWith('.rlib') ? `${output}.variables` : `${privateDir}/variables`;
}

/** rustc quotes variables in comments, whose words Ninja would take for files, and escapes neither `$` nor `#`. */
function mendDepfile(variablesFile: string): string[] {
  return ['sed', '-e', `/^# env-dep:/w ./${variablesFile}`, '-e', '/^#/d', '-e', 's/[$]/$$/g', '-e', 's/#/\\\\#/g'];
}

function finalLink(
  context: CrateContext,
  compiled: CompiledTarget,
  isLinkedWith: boolean,
  below: Inheritance,
): Linkage {
  const { target } = context;
  const { objects: own, args, libraries } = describeLink(context, compiled, isLinkedWith);
  const objects = looseObjects(own, below);
  const words = [...target.linkEarlyArgs, ...objects, ...args];
  const files = args.filter((arg) => !arg.startsWith('-') && isLibrary(arg));
  // A `#[link]` attribute may name one of these libraries too.
  const folders = new Set(files.map((path) => `-Lnative=${dirname(path)}`));
  // rustc puts the C library ahead of these words, where it would not serve them.
  const hasCode = objects.length + files.length > 0 || args.some((arg) => arg.startsWith('-l') || isAbsolute(arg));
  return {
    args: [
      ...(target.crate.dynamicStd ? ['-C', 'prefer-dynamic'] : []),
      ...(hasCode ? ['-Cdefault-linker-libraries', ...throughRustc(['-Wl,--allow-shlib-undefined'])] : []),
      ...folders,
      ...throughRustc(words),
    ],
    inputs: [...objects, ...libraries],
  };
}

function planRustc({ context, root, args, inputs }: Invocation, linkage: Linkage): void {
  const { planner, target } = context;
  const { metadata, incremental } = target.crate;
  const compiler = context.compiler('rust');
  const program = [...compiler.launcher, ...(compiler.rust?.rustc ?? compiler.command)];
  const [source, output] = [planner.relative(root), planner.relative(target.outputs[0] ?? '')];
  const privateDir = planner.relative(target.privateDir);
  const cacheable = cacheableCall(context, output);
  const depfile = cacheable?.depfile ?? depfileOf(compiler, output);
  const files = cacheable ? [...cacheable.emit, source] : compileFileArgs(compiler, { source, output, depfile });
  const own = [
    ...colorArgs(context),
    ...lateArgs(context),
    ...linkage.args,
    ...(metadata !== undefined && hasRustAbi(target) ? ['-C', `extra-filename=-${metadata}`] : []),
    ...(incremental ? ['-C', `incremental=${privateDir}/incremental`] : []),
    ...['--out-dir', cacheable?.outDir ?? privateDir],
  ];
  const aliases = aliasesOf(context);
  planner.actions.push({
    description: `Compiling Rust crate ${output}`,
    role: 'compile',
    target: target.id,
    commands: [
      inCrateEnvironment(context, [[...(cacheable?.prefix ?? []), ...program], args, ...own, ...files]),
      { argv: mendDepfile(planner.relative(variablesFileOf(target))), stdin: depfile, stdout: depfile },
      ...aliases.commands,
    ],
    inputs: [source],
    implicitInputs: [...new Set([...inputs, ...linkage.inputs])],
    outputs: [output, ...aliases.outputs],
    depfile,
    compile: { language: 'rust', compiler: program, args: [...args, ...own] },
  });
}

/** Plans the Rust targets of one graph, each after those that it uses. */
export class CratePlanner {
  private readonly inheritances = new Map<TargetId, Inheritance>();
  private readonly invocations: Invocation[] = [];

  constructor(private readonly planner: Planner) {}

  plan(context: CrateContext, compiled: CompiledTarget, isLinkedWith: boolean): void {
    const { target } = context;
    const { late = {}, depends = [], rustdoc } = target.crate;
    const { root, generated } = planCrateSources(context);
    const externs = externsOf(context);
    const below = inherit(externs, this.inheritances);
    const files = [...target.compileDepends, ...depends, ...[late.args, late.env].filter((file) => file !== undefined)];
    const inputs = [...generated, ...[...externs, ...files].map(({ path }) => path), ...below.argumentFiles];
    const args = crateArguments(context, externs, below);
    const invocation = { context, root, externs, args, inputs: inputs.map(this.planner.relative) };

    const bundle = target.kind === 'static_library' ? planBundle(context, below) : undefined;
    const linkage = bundle
      ? { args: bundle.args, inputs: bundle.archives }
      : finalLink(context, compiled, isLinkedWith, below);
    if (rustdoc) return planRustdocScript(invocation, rustdoc.test ? linkage : { args: [], inputs: [] });
    this.inheritances.set(target.id, bundle?.inheritance ?? below);
    this.invocations.push(invocation);
    planRustc(invocation, linkage);
  }

  /** Adds what is about all crates together, under each name that the project has left free. */
  finish(outputs: ReadonlySet<string>): void {
    const { planner, invocations } = this;
    if (invocations.length === 0) return;
    const taken = new Set([...outputs, ...planner.groups.map(({ name }) => name)]);
    const own = invocations.filter(({ context }) => !context.target.crate.capLints);
    if (!taken.has('clippy')) planClippy(planner, own, 'clippy');
    if (!taken.has('clippy-json')) planClippy(planner, own, 'clippy-json');
    if (!taken.has('rustdoc')) planDocumentation(planner, own);
    if (!taken.has('rust-project.json')) planner.files.set('rust-project.json', renderRustProject(invocations));
  }
}
