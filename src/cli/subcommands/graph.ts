import { extname, resolve } from 'node:path';
import { Option } from 'commander';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';
import { finishSetup } from '../../runner/finish-setup.js';
import { GRAPH_FORMATS, type GraphFormat } from '../../runner/graph/export.js';
import { loadBuildFolder } from '../../setup/build-folder.js';
import type { Subcommand } from '../subcommand.js';

interface Flags {
  readonly format?: GraphFormat;
  readonly output?: string;
}

const FORMATS = Object.keys(GRAPH_FORMATS) as GraphFormat[];

/** Writing puts a new file in the old one's place, which must not happen to a device or a pipe. */
function replaceFile(host: Host, file: string, text: string): void {
  const path = resolve(host.cwd, file);
  if (host.status(path)?.kind === 'other') {
    throw new BuildError(`'${file}' is not a regular file`, { notes: ["leave out -o, and use the shell's '>'"] });
  }
  host.writeFile(host.realPath(path), text);
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[builddir]', 'the build folder (default: the current one)')
      .addOption(
        new Option('--format <format>', "what to write (default: the file's suffix, or json)").choices(FORMATS),
      )
      .option('-o, --output <file>', 'where to write (default: standard output)');
  },
  async run(context, { format, output: file = '-' }, [dir = '.']) {
    const { host, output } = context;
    await finishSetup(context, dir, { quiet: true });
    const chosen = format ?? FORMATS.find((name) => `.${name}` === extname(file)) ?? 'json';
    const text = GRAPH_FORMATS[chosen](loadBuildFolder(host, dir), host);
    if (file === '-') output.write(text);
    else replaceFile(host, file, text);
    return 0;
  },
};
