import { resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { runAttached } from '../host/processes/attached-process.js';
import { isUnfinished, sourceDirOf } from '../setup/build-folder.js';
import { withBuildFolder } from '../setup/folder-lock.js';
import type { RunContext } from './output.js';

/**
 * Waits for a setup that is at work in a build folder, and runs one again that was cut short.
 * With `quiet`, standard output stays clean, and the log is shown only if the setup fails.
 */
export async function finishSetup(context: RunContext, dir: string, { quiet = false } = {}): Promise<void> {
  const { host, output, selfCommand } = context;
  const buildDir = resolve(host.cwd, dir);
  if (!isUnfinished(host, buildDir)) return;
  const sourceDir = withBuildFolder(host, buildDir, {
    status: (text) => output.errorLine(text),
    work: () => (isUnfinished(host, buildDir) ? sourceDirOf(host, buildDir) : undefined),
    whenNested: () => undefined,
  });
  if (sourceDir === undefined) return;
  const request = { argv: [...selfCommand, 'setup', '--reconfigure', buildDir, sourceDir], env: host.env };
  const { status, stdout, stderr } = quiet ? host.run(request) : await runAttached(request);
  if (status === 0) return;
  if (quiet) output.errorLine((stdout + stderr).trimEnd());
  throw new BuildError(`the setup of '${buildDir}' had not been finished, and has failed now`);
}
