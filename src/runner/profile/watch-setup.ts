import { resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Tracer } from '../../diagnostics/tracer.js';
import type { Host } from '../../host/host.js';
import { now } from '../../host/system.js';
import type { RunContext } from '../output.js';
import { Profiler } from './profiler.js';
import { Progress } from './progress.js';
import { ProfileReport } from './report.js';
import { watchProcesses } from './watch-processes.js';

/** What a setup must be given, to be watched. */
export interface Watch {
  readonly host: Host;
  readonly tracer?: Tracer;
}

function together(first: Tracer | undefined, second: Tracer): Tracer {
  if (!first) return second;
  return {
    enter(activity) {
      first.enter(activity);
      second.enter(activity);
    },
    leave() {
      second.leave();
      first.leave();
    },
  };
}

function showingProgress({ host, output }: RunContext, sourceDir: string): Watch {
  if (!output.isInteractive) return { host };
  const progress = new Progress(sourceDir, (text) => output.progress(text), now);
  return { host: watchProcesses(host, progress), tracer: progress };
}

/** Runs a setup, with a progress line if there is a terminal. With a file, it profiles it, even if it fails. */
export function watchSetup<T>(
  context: RunContext,
  folder: string,
  profileFile: string | undefined,
  setUp: (watch: Watch) => T,
): T {
  const { host, output } = context;
  const sourceDir = host.realPath(folder);
  const watch = showingProgress(context, sourceDir);
  if (profileFile === undefined) return setUp(watch);

  const path = resolve(host.cwd, profileFile);
  if ((host.status(path)?.kind ?? 'file') !== 'file') {
    throw new BuildError(`cannot write the profile to '${profileFile}', which is not a plain file`);
  }
  const profiler = new Profiler(now);
  const result = setUp({ host: watchProcesses(watch.host, profiler), tracer: together(watch.tracer, profiler) });
  const report = new ProfileReport(profiler.finish(), host, sourceDir);
  output.line(['', ...report.slowestLines()].join('\n'));
  host.writeFile(path, report.trace());
  output.line(`The trace is in ${path}; Perfetto opens it.`);
  return result;
}
