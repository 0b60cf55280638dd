import { basename, dirname, join, relative, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { isWithin, PRIVATE_DIR } from '../../host/paths.js';
import { MAX_TEXT_BYTES } from '../../host/files/read-file.js';
import { assertTextSize, readText } from '../../host/text.js';
import { substituteCommand, substituteInputNames } from '../../planner/commands/placeholders.js';
import type { BuiltinCall } from '../call.js';
import type { CommandValue } from '../commands/command-words.js';
import { parseDepfileName } from '../commands/output-names.js';
import { runAtSetup } from '../commands/setup-command.js';
import type { ConfigurationData } from './configuration-data.js';
import { prerequisitesOf } from './depfile.js';
import { renderHeader } from './header.js';
import type { ConfigureFileArgs } from './signature.js';
import { Template } from './template.js';

/** One call of `configure_file()`, with its paths made absolute. */
export interface Job {
  readonly call: BuiltinCall;
  readonly args: ConfigureFileArgs;
  readonly inputs: readonly string[];
  readonly outputDir: string;
  readonly output: string;
}

function readInput({ call }: Job, path: string, limit?: number): Uint8Array {
  const bytes = call.build.host.readFile(path, limit);
  if (!bytes) throw new BuildError(`the input '${path}' does not exist`, { argument: 'input' });
  return bytes;
}

/** The output gets the permissions of the first input, so that a script stays executable. */
function writeOutput({ call, inputs: [input], output }: Job, data: string | Uint8Array): void {
  const { host, journal } = call.build;
  journal.write(output, data, input === undefined ? undefined : host.status(input)?.mode);
}

export function copyInput(job: Job): void {
  const [input, extra] = job.inputs;
  if (input === undefined || extra !== undefined)
    throw new BuildError("'copy' needs exactly one input", { argument: 'copy' });
  const { host, journal } = job.call.build;
  // A first copy keeps its input's time. A changed one must be newer than what was built from the last.
  if (host.status(job.output)) return writeOutput(job, readInput(job, input));
  journal.protect(job.output);
  host.writeFile(job.output, readInput(job, input), host.status(input));
}

function warnOfTemplate(call: BuiltinCall, template: Template, name: string, isDataEmpty: boolean): void {
  if (template.missing.size > 0) {
    const names = [...template.missing].sort().map((variable) => `'${variable}'`);
    const notes = ['each is replaced with nothing'];
    call.warn(`'${name}' uses what the configuration does not set: ${names.join(', ')}`, { argument: 'input', notes });
  }
  for (const variable of template.booleans) {
    const what = `writing the bool '${variable}' into '${name}'`;
    call.usesAccident(what, 'set it with set10(), or to a string');
  }
  if (isDataEmpty && !template.hasPlaceholders) {
    const notes = ["to copy a file, use 'copy: true'"];
    call.warn(`the configuration is empty, and '${name}' has nothing to fill in`, { argument: 'configuration', notes });
  }
}

export function writeConfiguration(job: Job, data: ConfigurationData): void {
  const { call, args } = job;
  const [input, extra] = job.inputs;
  if (extra !== undefined) throw new BuildError("'configuration' takes at most one input", { argument: 'input' });
  const configuration = data.use();
  if (input === undefined) return writeOutput(job, renderHeader(configuration, args.output_format, args.macro_name));

  const name = relative(call.scope.sourceDir, input);
  const template = new Template(configuration, args.format);
  const bytes = readInput(job, input, MAX_TEXT_BYTES);
  assertTextSize(bytes, input);
  writeOutput(job, args.encoding.encode(template.fill(args.encoding.decode(bytes, name), input)));
  warnOfTemplate(call, template, name, configuration.size === 0);
}

function dependOnListedFiles({ build, scope }: BuiltinCall, depfile: string): void {
  const text = readText(build.host, depfile);
  if (text === undefined) {
    const notes = ['pass it @DEPFILE@, which stands for the path to write'];
    throw new BuildError(`the command did not write the depfile '${basename(depfile)}'`, {
      argument: 'depfile',
      notes,
    });
  }
  for (const name of prerequisitesOf(text)) {
    const path = resolve(scope.buildDir, name);
    const isBuilt = isWithin(build.buildDir, path) && !isWithin(build.buildDir, build.sourceDir);
    if (!isBuilt && build.host.status(path)?.kind === 'file') build.graph.buildFiles.add(path);
  }
}

export function runCommand(job: Job, command: readonly CommandValue[]): void {
  const { call, args, inputs, output, outputDir } = job;
  const { host, journal, buildDir } = call.build;
  const depfileName = args.depfile && parseDepfileName(call, substituteInputNames(args.depfile, inputs));
  const depfile = depfileName ? join(buildDir, PRIVATE_DIR, depfileName) : undefined;
  const words = substituteCommand(command, {
    inputs,
    outputs: [output],
    named: { OUTDIR: outputDir, DEPFILE: depfile },
  });
  for (const path of depfile === undefined ? [output] : [output, depfile]) {
    host.makeDirectory(dirname(path));
    journal.protect(path);
  }
  const { stdout } = runAtSetup(call, words, { cwd: call.scope.buildDir, check: true });
  if (args.capture) writeOutput(job, args.encoding.encode(stdout.replace(/\r\n?/g, '\n')));
  else journal.keepDateIfSame(output);
  if (depfile !== undefined) dependOnListedFiles(call, depfile);
}
