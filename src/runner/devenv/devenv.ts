import { basename, dirname, join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Graph } from '../../graph/graph.js';
import { runAttached } from '../../host/processes/attached-process.js';
import type { Host } from '../../host/host.js';
import { isWithin, PRIVATE_DIR } from '../../host/paths.js';
import { quoteWord } from '../../host/shell-words.js';
import { readText } from '../../host/text.js';
import { loadBuildFolder } from '../../setup/build-folder.js';
import { toExitStatus } from '../ninja.js';
import type { RunContext } from '../output.js';
import { devenvChanges, devenvEnvironment, dumpChanges, type DumpFormat } from './variables.js';

export interface DevenvRequest {
  readonly buildDir: string;
  /** The default is the build folder. */
  readonly workdir?: string;
  /** None starts the user's shell. */
  readonly command: readonly string[];
  /** Run nothing, and write the variables to this file, or to the output if it is `true`. */
  readonly dump?: string | true;
  readonly dumpFormat: DumpFormat;
}

const GDB_SCRIPT = /^(.+)(-gdb\.(?:py|gdb|scm))$/;

function installedFiles(graph: Graph): { readonly source: string; readonly destination: string }[] {
  return graph.install.filter((rule) => rule.kind === 'file');
}

/** Lets GDB, when started in the build folder, find the helper scripts that would be installed for the libraries. */
function offerGdbScripts(host: Host, graph: Graph): void {
  const autoLoadDir = join(graph.buildDir, PRIVATE_DIR, 'gdb-auto-load');
  const libraries = graph.targets.flatMap(({ kind, outputs }) => (kind === 'shared_library' ? outputs : []));
  const scripts = installedFiles(graph).flatMap(({ source, destination }) => {
    const [, name, suffix] = GDB_SCRIPT.exec(basename(destination)) ?? [];
    const library = libraries.find((path) => basename(path) === name);
    const data = library && host.readFile(source);
    return data ? [{ path: join(autoLoadDir, `${library}${suffix}`), data }] : [];
  });
  if (scripts.length === 0) return;
  for (const { path, data } of scripts) host.writeFile(path, data);
  const initFile = join(graph.buildDir, '.gdbinit');
  const [present, line] = [readText(host, initFile) ?? '', `add-auto-load-scripts-directory ${autoLoadDir}\n`];
  if (!present.includes(line)) host.writeFile(initFile, line + present);
}

/** Bash also gets the project's name in its prompt, and the project's completion scripts. */
function shellCommand(host: Host, graph: Graph): string[] {
  const shell = host.env['SHELL'] || '/bin/sh';
  if (basename(shell) !== 'bash') return [shell];
  const completions = installedFiles(graph).filter(({ destination }) =>
    dirname(destination).endsWith('bash-completion/completions'),
  );
  const lines = [
    '[ -e ~/.bashrc ] && . ~/.bashrc',
    ...(host.env['MESON_DISABLE_PS1_OVERRIDE'] ? [] : [`PS1='[$MESON_PROJECT_NAME] '"$PS1"`]),
    ...completions.map(({ source }) => `. ${quoteWord(source)}`),
  ];
  const startFile = join(graph.buildDir, PRIVATE_DIR, 'devenv.bashrc');
  host.writeFile(startFile, `${lines.join('\n')}\n`);
  return [shell, '--rcfile', startFile];
}

/** A program of a cross build runs under the exe wrapper. */
function withExeWrapper(
  host: Host,
  graph: Graph,
  command: readonly string[],
  cwd: string,
  path: string,
): readonly string[] {
  const { needsExeWrapper, exeWrapper } = graph.toolchains.host;
  const [program = '', ...args] = command;
  if (!needsExeWrapper || !exeWrapper) return command;
  const folders = program.includes('/') ? [cwd] : path.split(':').filter((dir) => isWithin(graph.buildDir, dir));
  const file = folders.map((folder) => resolve(folder, program)).find((candidate) => host.status(candidate));
  const isCrossBuilt = graph.targets.some(
    (target) => target.kind === 'executable' && target.machine === 'host' && target.outputs[0] === file,
  );
  return file && isCrossBuilt ? [...exeWrapper, file, ...args] : command;
}

/** Runs a command, or a shell, in which the project works without being installed. Gives its exit status. */
export async function devenv({ host, output }: RunContext, request: DevenvRequest): Promise<number> {
  const graph = loadBuildFolder(host, request.buildDir);
  const changes = devenvChanges(host, graph);
  if (request.dump !== undefined) {
    if (request.command.length > 0) throw new BuildError('--dump runs nothing, so it takes no command');
    const text = dumpChanges(changes, request.dumpFormat);
    if (request.dump === true) output.write(text);
    else host.writeFile(resolve(host.cwd, request.dump), text);
    return 0;
  }

  const cwd = resolve(host.cwd, request.workdir ?? graph.buildDir);
  if (host.status(cwd)?.kind !== 'directory') throw new BuildError(`'${request.workdir}' is not a folder`);
  offerGdbScripts(host, graph);
  const env = devenvEnvironment(host.env, changes);
  const argv =
    request.command.length > 0
      ? withExeWrapper(host, graph, request.command, cwd, env['PATH'] ?? '')
      : shellCommand(host, graph);
  const { status, startError } = await runAttached({ argv, cwd, env });
  if (startError) throw new BuildError(`cannot run '${argv[0]}': ${startError}`);
  return toExitStatus(status);
}
