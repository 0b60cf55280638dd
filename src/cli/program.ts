import { Command, CommanderError } from 'commander';
import { BuildError, createDiagnostic } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { RunContext } from '../runner/output.js';
import { MESON_VERSION } from '../values/version.js';
import { spellOutFlags } from './long-flags.js';
import { SUBCOMMANDS, UNSUPPORTED_SUBCOMMANDS, type SubcommandEntry } from './subcommands/index.js';

const USAGE_STATUS = 2;
const CRASH_STATUS = 2;

function newCommand(name: string, { output }: RunContext): Command {
  return new Command(name).exitOverride().configureOutput({
    writeOut: (text) => output.write(text),
    writeErr: (text) => output.errorLine(text.trimEnd()),
  });
}

function entryNamed(name: string): SubcommandEntry | undefined {
  return Object.hasOwn(SUBCOMMANDS, name) ? SUBCOMMANDS[name] : undefined;
}

function printOverview(context: RunContext): number {
  const program = newCommand('kaon', context)
    .description('A build system that reads Meson projects.')
    .option('-v, --version', 'print the Meson version that kaon implements')
    .helpCommand('help [command]', 'print the help of a command');
  for (const [name, { summary }] of Object.entries(SUBCOMMANDS)) {
    if (summary) program.command(name).description(summary);
  }
  context.output.write(program.helpInformation());
  return 0;
}

async function runSubcommand(context: RunContext, name: string, words: readonly string[]): Promise<number> {
  const entry = entryNamed(name);
  if (!entry) {
    if (UNSUPPORTED_SUBCOMMANDS.includes(name)) throw new BuildError(`kaon does not have Meson's '${name}' command`);
    const hints = didYouMean(name, Object.keys(SUBCOMMANDS));
    context.output.errorLine([`error: unknown command '${name}'`, ...hints].join('; '));
    return USAGE_STATUS;
  }
  const { subcommand } = await entry.load();
  const command = newCommand(`kaon ${name}`, context)
    .description(entry.summary ?? '')
    .showHelpAfterError(`run 'kaon ${name} --help' for its flags`);
  subcommand.define(command);
  command.parse(spellOutFlags(command, words), { from: 'user' });
  if (entry.needsSetup) {
    const { finishSetup } = await import('../runner/finish-setup.js');
    await finishSetup(context, command.opts<{ C: string }>().C);
  }
  return subcommand.run(context, command.opts() as never, command.args);
}

function dispatch(context: RunContext, words: readonly string[]): number | Promise<number> {
  const [first = '', ...rest] = words;
  if (first === '--version' || first === '-v') {
    context.output.line(MESON_VERSION);
    return 0;
  }
  if (first === '--help' || first === '-h') return printOverview(context);
  if (first === 'help') return rest[0] ? runSubcommand(context, rest[0], ['--help']) : printOverview(context);
  if (entryNamed(first) || UNSUPPORTED_SUBCOMMANDS.includes(first)) return runSubcommand(context, first, rest);

  // Meson takes anything else as the arguments of `setup`.
  const { host, output } = context;
  if (words.length === 0 && !['meson.build', '../meson.build'].some((file) => host.status(`${host.cwd}/${file}`))) {
    printOverview(context);
    return 1;
  }
  const notes = [...didYouMean(first, Object.keys(SUBCOMMANDS)), "write 'kaon setup' to silence this"];
  output.diagnostic(createDiagnostic('warning', "no command is given, so 'setup' is assumed", { notes }));
  return runSubcommand(context, 'setup', words);
}

/** Runs a command line, and gives the exit status. */
export async function runProgram(context: RunContext, words: readonly string[]): Promise<number> {
  try {
    return await dispatch(context, words);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE_STATUS;
    if (error instanceof BuildError) {
      context.output.diagnostic(error.toDiagnostic());
      return 1;
    }
    context.output.errorLine(`${(error as Error).stack ?? String(error)}\n\nThis is a bug in kaon; please report it.`);
    return CRASH_STATUS;
  } finally {
    context.output.progress('');
    context.host.release();
  }
}
