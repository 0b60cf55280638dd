import type { Script } from '../../graph/install.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, oneOf, str } from '../../values/types.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import { commandValue, toCommand, type CommandValue } from '../commands/command-words.js';
import { program } from '../commands/program.js';
import { file } from '../files/file.js';
import type { Call } from '../module.js';
import { BuildError } from '../../diagnostics/diagnostic.js';

const existingCommand = { rest: oneOf(str, file, program), minRest: 1 } as const;

export const ADD_POSTCONF_SCRIPT = signature({
  ...existingCommand,
  doc: 'Runs a command once setup has written the build files.',
});

export const ADD_DIST_SCRIPT = signature({
  ...existingCommand,
  doc: 'Runs a command in `kaon dist`, before the files in `MESON_DIST_ROOT` are packed.',
  since: '0.48.0',
});

export const ADD_INSTALL_SCRIPT = signature({
  doc: 'Runs a command at the end of `kaon install`. The targets that it names are built by default.',
  rest: commandValue,
  minRest: 1,
  keywords: {
    skip_if_destdir: bool.default(false).since('0.57.0').doc('Leaves it out when `DESTDIR` is set.'),
    install_tag: str.optional().since('0.60.0').doc('Without one, it does not run under `--tags`.'),
    dry_run: bool.default(false).since('1.1.0').doc('Also runs it under `--dry-run`.'),
  },
});

type ScriptArguments = Partial<Args<typeof ADD_INSTALL_SCRIPT>> & { readonly rest: readonly CommandValue[] };

export function addScript(call: BuiltinCall, stage: Script['stage'], args: ScriptArguments): void {
  const { graph, isCross } = call.build;
  const { place } = call.scope;
  if (stage === 'dist' && place.subproject !== '') call.usesNewFeature('a dist script in a subproject', '0.58.0');
  const command = toCommand(call, args.rest);
  if (stage === 'install' && place.forBuildMachine && isCross) return;
  for (const word of command) {
    if (typeof word === 'string' || word.kind !== 'output') continue;
    const target = graph.target(word.target);
    if (stage !== 'install')
      throw new BuildError(`a ${stage} script cannot use '${target.name}', which is not built yet`);
    graph.targets.set(target.id, { ...target, buildByDefault: true });
  }
  graph.addScript({
    span: call.span,
    project: place.id,
    stage,
    command,
    tag: args.install_tag,
    skipIfDestdir: args.skip_if_destdir,
    dryRun: args.dry_run,
  });
}

/** Adds an install script that runs after those of all build files, whichever subprojects are skipped. */
export function addFinalInstallScript(call: Call, command: readonly string[], tag: string): void {
  const { finishers, graph } = asBuiltinCall(call).build;
  finishers.push(() => graph.addScript({ span: call.span, project: '', stage: 'install', command, tag }));
}
