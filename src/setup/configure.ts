import { join, resolve } from 'node:path';
import { BuildError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { Reporter, type LogEvent } from '../diagnostics/reporter.js';
import { deepFreeze } from '../graph/freeze.js';
import type { Tracer } from '../diagnostics/tracer.js';
import type { Graph } from '../graph/graph.js';
import type { OptionValue } from '../graph/project.js';
import type { Host } from '../host/host.js';
import { NodeHost } from '../host/node-host.js';
import { isWithin } from '../host/paths.js';
import type { ModuleTable } from '../interpreter/outside/api.js';
import { writeLogs } from './log.js';
import { assertRequest } from './request-check.js';
import { SetupRun } from './setup-run.js';

export interface ConfigureRequest {
  readonly sourceDir: string;
  readonly buildDir: string;
  /** Values by the keys that `-D` takes. The build folder remembers them, and lays later ones over them. */
  readonly options?: Readonly<Record<string, OptionValue>>;
  /** The build folder remembers these too, until others are given; `[]` drops them. */
  readonly nativeFiles?: readonly string[];
  readonly crossFiles?: readonly string[];
  /** More modules for `import()`, by name, for this run alone. */
  readonly modules?: ModuleTable;
  /** Files that export more modules. The build folder remembers them until others are given; `[]` drops them. */
  readonly moduleFiles?: readonly string[];
  /** The default is the real machine. */
  readonly host?: Host;
  /** Makes whatever kaon accepts and Meson does not an error. The build folder remembers it. */
  readonly portable?: boolean;
  /** Makes the setup fail if there is a warning. */
  readonly fatalWarnings?: boolean;
  /** With `false`, this setup neither reads nor writes the cache of checks that build folders share. */
  readonly checkCache?: boolean;
  /** Runs each check alone and in its turn, with no look-ahead and no batches. */
  readonly serialChecks?: boolean;
  /** Empties the build folder first, keeping its options. */
  readonly wipe?: boolean;
  /** The command by which the build starts kaon, as when a build file has changed. The default is this package's own. */
  readonly selfCommand?: readonly string[];
  /** Stops with a located error after this many statements and loop rounds, in all projects together. */
  readonly stepLimit?: number;
  /** @internal */
  readonly tracer?: Tracer;
  /** Hears of every message, check and diagnostic as it comes. */
  readonly onLog?: (event: LogEvent) => void;
}

export interface ConfigureResult {
  /** Absent when there was an error. */
  readonly graph?: Graph;
  readonly diagnostics: readonly Diagnostic[];
}

function checkFolders(host: Host, { sourceDir, buildDir }: ConfigureRequest): void {
  if (!host.status(join(sourceDir, 'meson.build'))) throw new BuildError(`there is no meson.build in '${sourceDir}'`);
  if (isWithin(buildDir, sourceDir)) {
    throw new BuildError(`the build folder must not ${buildDir === sourceDir ? 'be' : 'hold'} the source folder`, {
      notes: ["name a new folder, as in 'kaon setup build'"],
    });
  }
}

/** Sets up a build folder, or sets it up again. A fault in the project is not thrown: it comes back as a diagnostic. */
export function configure(request: ConfigureRequest): ConfigureResult {
  assertRequest(request);
  const result = runSetup(request);
  if (result.graph) deepFreeze(result.graph);
  return result;
}

/** As `configure`, for kaon's own commands: the graph is not frozen. */
export function runSetup(given: ConfigureRequest): ConfigureResult {
  const { host = new NodeHost(), onLog } = given;
  const real = (path: string): string => host.realPath(resolve(host.cwd, path));
  // A copy, as the graph is frozen with the arrays that it takes from here.
  const options = structuredClone(given.options);
  const request = { ...given, options, sourceDir: real(given.sourceDir), buildDir: real(given.buildDir) };
  const events: LogEvent[] = [];
  const reporter = new Reporter((event) => {
    if (event.kind !== 'progress') events.push(event);
    onLog?.(event);
  }, given.tracer);
  const reporting = <T>(step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      return void reporter.report(error.toDiagnostic());
    }
  };

  const setup = new SetupRun(host, reporter, request);
  const graph = reporting(() => {
    checkFolders(host, request);
    return setup.run();
  });
  if (setup.ownsFolder) reporting(() => writeLogs(host, request.buildDir, events));
  const { diagnostics } = reporter;
  return diagnostics.some(({ severity }) => severity === 'error') ? { diagnostics } : { graph, diagnostics };
}
