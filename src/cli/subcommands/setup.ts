import { join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { LogEvent } from '../../diagnostics/reporter.js';
import type { Host } from '../../host/host.js';
import { tuningForLargeProject } from '../../host/v8-tuning.js';
import type { RunContext } from '../../runner/output.js';
import { watchSetup } from '../../runner/profile/watch-setup.js';
import { isConfigured, isUnfinished, sourceDirOf } from '../../setup/build-folder.js';
import { runSetup, type ConfigureRequest } from '../../setup/configure.js';
import { LOG_FILE, renderLogEvent } from '../../setup/log.js';
import { changeOptions } from '../../setup/stored-options.js';
import { MESON_VERSION } from '../../values/version.js';
import { openStore } from '../../toolchain/cache/store.js';
import { defineOptionFlags, settingsOf, type OptionFlags } from '../option-flags.js';
import { repeated, type Subcommand } from '../subcommand.js';

interface Flags extends OptionFlags {
  readonly nativeFile?: readonly string[];
  readonly crossFile?: readonly string[];
  readonly module?: readonly string[] | false;
  readonly reconfigure?: boolean;
  readonly wipe?: boolean;
  readonly portable?: boolean;
  readonly fatalMesonWarnings?: boolean;
  readonly clearcache?: boolean;
  readonly checkCache: boolean;
  readonly serialChecks?: boolean;
  readonly profile?: string;
}

/** The folders may come in either order, and the current one stands in for the second. */
function guessFolders(host: Host, operands: readonly string[]): { sourceDir: string; buildDir: string } {
  const isSource = (folder: string): boolean => host.status(join(folder, 'meson.build')) !== undefined;
  const [first, second] = [operands[0] ?? '.', operands[1] ?? (operands[0] === undefined ? '..' : '.')];
  const [one, other] = [resolve(host.cwd, first), resolve(host.cwd, second)];
  if (operands.length === 0 && isSource(one)) {
    throw new BuildError('no build folder is named', { notes: ["name one, as in 'kaon setup build'"] });
  }
  if (isSource(one) && isSource(other) && host.realPath(one) !== host.realPath(other)) {
    throw new BuildError(`both '${first}' and '${second}' have a meson.build, so neither can be the build folder`);
  }
  if (isSource(one)) return { sourceDir: one, buildDir: other };
  if (isSource(other)) return { sourceDir: other, buildDir: one };
  const remembered = operands.length < 2 ? sourceDirOf(host, one) : undefined;
  if (remembered !== undefined) return { sourceDir: remembered, buildDir: one };
  throw new BuildError(`neither '${first}' nor '${second}' has a meson.build`);
}

function moduleFile(file: string, earlier: Flags['module']): string[] {
  return repeated(file, earlier || []);
}

function show({ output }: RunContext, event: LogEvent): void {
  if (event.kind === 'detail') return;
  if (event.kind === 'progress') return output.progress(event.text);
  if (event.kind !== 'diagnostic') return output.line(renderLogEvent(event, { color: output.colors.isColorSupported }));
  if (event.diagnostic.severity === 'error') output.line();
  if (event.subproject !== '') output.write(`${event.subproject}| `);
  output.diagnostic(event.diagnostic);
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[builddir]', 'the folder to build in')
      .argument('[sourcedir]', 'the folder of the top meson.build (default: the current one)')
      .option('--native-file <file>', 'a machine file for the build machine; may be repeated', repeated)
      .option('--cross-file <file>', 'a machine file for the machine to build for; may be repeated', repeated)
      .option('--module <file>', 'a JavaScript file with more modules for import(); may be repeated', moduleFile)
      .option('--no-module', 'drop the module files that the build folder remembers')
      .option('--reconfigure', 'set up a build folder again')
      .option('--wipe', 'empty the build folder first, keeping its options')
      .option('--clearcache', 'empty the check cache first, so that everything is looked for anew')
      .option('--no-check-cache', 'neither read nor write the cache of checks that build folders share')
      .option('--serial-checks', 'run each check alone and in its turn, with no look-ahead and no batches')
      .option('--profile <file>', 'write a trace that Perfetto opens, and print the slowest lines of the build files')
      .option('--portable', 'refuse whatever kaon accepts and Meson does not')
      .option('--fatal-meson-warnings', 'fail if there is a warning')
      .version(MESON_VERSION, '-v, --version', 'print the Meson version that kaon implements');
    defineOptionFlags(command);
  },

  run(context, flags, operands) {
    const { host, output, selfCommand } = context;
    const { sourceDir, buildDir } = guessFolders(host, operands);
    const set = settingsOf(flags);
    const moduleFiles = flags.module === false ? [] : flags.module;
    if (flags.clearcache) openStore(host)?.clear();
    const changesMore = flags.portable ?? moduleFiles ?? flags.profile ?? flags.reconfigure ?? flags.wipe;
    if (!changesMore && !isUnfinished(host, buildDir) && isConfigured(host, buildDir)) {
      changeOptions(host, buildDir, { set, unset: [], force: flags.clearcache }, output);
      output.line('Directory already configured.\n');
      output.line('A build configures it again whenever that is needed. To force that, add --reconfigure;');
      output.line('to start from nothing with the same options, add --wipe.');
      return 0;
    }
    const request: ConfigureRequest = {
      ...{ sourceDir, buildDir, selfCommand },
      options: Object.fromEntries(set),
      nativeFiles: flags.nativeFile,
      crossFiles: flags.crossFile,
      moduleFiles,
      wipe: flags.wipe,
      portable: flags.portable,
      fatalWarnings: flags.fatalMesonWarnings,
      checkCache: flags.checkCache,
      serialChecks: flags.serialChecks,
      onLog: (event) => show(context, event),
    };
    const { graph } = watchSetup(context, sourceDir, flags.profile, (watch) =>
      runSetup({ ...request, ...watch, host: tuningForLargeProject(watch.host) }),
    );
    if (graph) return 0;
    const log = join(buildDir, LOG_FILE);
    if (host.status(log)) output.line(`\nThe full log is in ${log}`);
    return 1;
  },
};
