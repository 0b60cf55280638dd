import { hasRustAbi } from '../../graph/crate.js';
import { joinWords, quoteWord } from '../../host/shell-words.js';
import type { Command } from '../action.js';
import type { Planner } from '../planner.js';
import { inCrateEnvironment, type Invocation } from './invocation.js';
import type { CrateContext } from './sources.js';

/** The arguments of rustc that rustdoc does not have: those that take the next word as a value, and the others. */
const TAKES_NEXT = /^(-l|--emit|--remap-path-prefix)$/;
const RUSTC_ONLY = /^(-g$|-O$|-l|--emit|--remap-path-prefix|--test$)/;

function forRustdoc(args: readonly string[]): string[] {
  return args.filter((arg, index) => !RUSTC_ONLY.test(arg) && !TAKES_NEXT.test(args[index - 1] ?? ''));
}

/** Runs rustdoc, after the commands that prepare for it. */
function rustdocCommands({ context, root, args }: Invocation, extra: readonly string[]): [Command[], Command] {
  const { planner, target } = context;
  const rustdoc = context.compiler('rust').rust?.rustdoc ?? ['rustdoc'];
  const late = target.crate.late?.args;
  const kept = planner.relative(`${target.privateDir}/rustdoc.args`);
  const filter = late
    ? [{ argv: ['sed', '-e', '/^-l$/N', '-e', '/^-l/d'], stdin: planner.relative(late.path), stdout: kept }]
    : [];
  const argv = [rustdoc, ...forRustdoc(args), ...(late ? [`@${kept}`] : []), ...extra, planner.relative(root)];
  return [filter, inCrateEnvironment(context, argv)];
}

function testArgs({ toolchain: { needsExeWrapper, exeWrapper = [] } }: CrateContext): string[] {
  const [wrapper, ...words] = needsExeWrapper ? exeWrapper : [];
  return [
    '--test',
    ...(wrapper ? [`--test-runtool=${wrapper}`] : []),
    ...words.map((word) => `--test-runtool-arg=${word}`),
  ];
}

/** Plans a target whose output is a script that runs rustdoc. */
export function planRustdocScript(
  invocation: Invocation,
  linkage: { readonly args: readonly string[]; readonly inputs: readonly string[] },
): void {
  const { context, root, inputs } = invocation;
  const { planner, target } = context;
  const { of = target.id, test = false } = target.crate.rustdoc ?? {};
  const [filter, { argv, env = [] }] = rustdocCommands(invocation, [
    ...linkage.args,
    ...(test ? testArgs(context) : []),
  ]);
  const variables = env.flatMap((change) => ('values' in change ? [`${change.name}=${change.values.join('')}`] : []));
  const command = joinWords(['env', '--', ...variables, ...argv.flat()]);
  const [draft, output] = [planner.relative(`${target.privateDir}/script`), planner.relative(target.outputs[0] ?? '')];
  planner.files.set(draft, `#!/bin/sh\ncd ${quoteWord(planner.graph.buildDir)} && exec ${command} "$@"\n`);
  planner.actions.push({
    description: `Preparing ${output}`,
    commands: [...filter, { argv: ['cp', '-f', '--', draft, output] }, { argv: ['chmod', '--', '+x', output] }],
    inputs: [draft],
    implicitInputs: [
      ...new Set([...[root, ...planner.target(of).outputs].map(planner.relative), ...inputs, ...linkage.inputs]),
    ],
    outputs: [output],
  });
}

/** The group `rustdoc`, which documents the main project's Rust libraries in `doc/`. */
export function planDocumentation(planner: Planner, crates: readonly Invocation[]): void {
  const libraries = crates.filter(({ context: { target } }) => hasRustAbi(target) && target.project === '');
  // Two builds of one crate would write the same pages.
  const byName = new Map(libraries.map((invocation) => [invocation.context.target.crate.name, invocation]));
  const members = [...byName.values()].map((invocation) => {
    const { context, root, inputs } = invocation;
    const [filter, rustdoc] = rustdocCommands(invocation, ['--out-dir', 'doc']);
    const output = planner.relative(`${context.target.privateDir}/meson-internal__rustdoc`);
    planner.actions.push({
      description: `Documenting ${context.target.crate.name}`,
      commands: [...filter, rustdoc],
      inputs: [planner.relative(root), ...inputs],
      outputs: [output],
      alwaysRun: true,
    });
    return output;
  });
  planner.groups.push({ name: 'rustdoc', members });
}
