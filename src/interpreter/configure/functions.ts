import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { substituteInputNames } from '../../planner/commands/placeholders.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import type { BuiltinCall } from '../call.js';
import { guardConfiguredFile, outputDirectory, parseOutputName } from '../commands/output-names.js';
import { CompilerObject } from '../compiler/api.js';
import { FileObject } from '../files/file.js';
import { sourceFile } from '../files/source-file.js';
import { installFile } from '../install/rules.js';
import { copyInput, runCommand, writeConfiguration } from './actions.js';
import { ConfigurationData, configurationDict } from './configuration-data.js';
import { CONFIGURE_FILE, type ConfigureFileArgs } from './signature.js';

const CONFIGURATION_DATA = signature({
  doc: 'Makes a set of values for `configure_file()`, empty or from a dictionary. Assigning it to a variable copies it.',
  positional: { entries: configurationDict.optional().since('0.49.0') },
  returns: 'cfg_data',
});

/** Where each configured file was declared, by its path. */
class ConfiguredFiles {
  readonly spans = new Map<string, Span>();
}

function checkKeywords(args: ConfigureFileArgs): void {
  const [action, second] = (['configuration', 'command', 'copy'] as const).filter((name) => args[name]);
  if (!action) throw new BuildError("configure_file() needs one of 'configuration', 'command' and 'copy'");
  if (second) throw new BuildError(`'${second}' cannot go with '${action}'`, { argument: second });
  if (args.capture && !args.command) throw new BuildError("'capture' needs a 'command'", { argument: 'capture' });
  if (args.install && args.install_dir === '') {
    throw new BuildError("'install: true' needs the keyword argument 'install_dir'", { argument: 'install' });
  }
}

function outputName(call: BuiltinCall, template: string, inputs: readonly string[]): string {
  const refuse = (problem: string, note: string): BuildError =>
    new BuildError(`the output '${template}' ${problem}`, { argument: 'output', notes: [note] });
  if (template.includes('@INPUT')) throw refuse('must not contain @INPUT@', 'use @PLAINNAME@ or @BASENAME@');
  const { name, isFolder } = parseOutputName(call, substituteInputNames(template, inputs));
  if (isFolder) throw refuse('must be a file, not a folder', 'custom_target() can make a whole folder');
  return name;
}

/** Meson lets a later rule overwrite a configured file. In a subfolder, which it does not have, that is an error. */
function recordOutput(call: BuiltinCall, name: string, path: string): void {
  if (name.includes('/')) return call.build.graph.claimOutput(path, call.span);
  guardConfiguredFile(call, path);
  const { spans } = call.build.state.get(ConfiguredFiles);
  const earlier = spans.get(path);
  if (!earlier) return void spans.set(path, call.span);
  const notes = [{ message: 'it was first written here', span: earlier }];
  call.warn(`this overwrites the configured file '${name}'`, { argument: 'output', notes });
}

export class ConfigureFunctions {
  @typedKwargs(CONFIGURATION_DATA)
  configurationData(_call: BuiltinCall, { entries }: Args<typeof CONFIGURATION_DATA>): ConfigurationData {
    return entries ?? new ConfigurationData();
  }

  @typedKwargs(CONFIGURE_FILE)
  configureFile(call: BuiltinCall, args: ConfigureFileArgs): FileObject {
    const { scope, build } = call;
    checkKeywords(args);
    const files = args.input.map((input) => sourceFile(scope, input));
    for (const { path, built } of files) if (!built) build.graph.buildFiles.add(path);
    const inputs = files.map(({ path }) => path);
    const name = outputName(call, args.output, inputs);
    const outputDir = outputDirectory(call, args.build_subdir);
    const output = `${outputDir}/${name}`;
    recordOutput(call, name, output);

    const job = { call, args, inputs, outputDir, output };
    build.reporter.status(`Configuring ${name}`);
    if (args.configuration) writeConfiguration(job, args.configuration);
    else if (args.command)
      runCommand(
        job,
        args.command.flatMap((word) => (word instanceof CompilerObject ? word.cmdArray() : word)),
      );
    else copyInput(job);

    const { install_dir: directory, install_mode: mode, install_tag: tag } = args;
    if (args.install ?? directory !== '')
      installFile(call, { source: output, directory, name, mode, tag, category: 'configure' });
    return new FileObject(output, true);
  }
}
