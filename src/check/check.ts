import { join, resolve } from 'node:path';
import { BuildError, pointSpan, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { NodeHost } from '../host/node-host.js';
import { adoptModules } from '../interpreter/outside/adopt.js';
import type { ModuleTable } from '../interpreter/outside/api.js';
import { BUNDLED_MODULES } from '../modules/index.js';
import { Folders } from './folders.js';
import { ProjectCheck } from './project-check.js';

export interface CheckRequest {
  /** The folder of the project's top `meson.build`. */
  readonly sourceDir: string;
  /** It is only read from. The default is the real machine. */
  readonly host?: Host;
  /** More modules for `import()`, by name. Each that is imported is created, but none of its methods is called. */
  readonly modules?: ModuleTable;
}

export interface CheckResult {
  /** By file, and then by place. */
  readonly diagnostics: readonly Diagnostic[];
  /** The build files and the option file that were read. */
  readonly files: readonly string[];
}

/** Finds the mistakes in every branch of a project's build files, and runs nothing. It throws for no fault in them. */
export function check({ sourceDir, host = new NodeHost(), modules }: CheckRequest): CheckResult {
  const folder = resolve(host.cwd, sourceDir);
  let project: ProjectCheck | undefined;
  const stops: Diagnostic[] = [];
  try {
    project = new ProjectCheck(host, { ...BUNDLED_MODULES, ...adoptModules(modules) });
    if (!project.tree.has(folder)) throw new BuildError(`there is no meson.build in '${folder}'`);
    new Folders(project, folder).readProject();
  } catch (error) {
    // The parser limits the nesting in a file, but the stack can run out over many files.
    const span = pointSpan(project?.tree.files.at(-1) ?? join(folder, 'meson.build'), 1);
    const fault =
      error instanceof RangeError ? new BuildError('folders and blocks nest too deep to check', { span }) : error;
    if (!(fault instanceof BuildError)) throw fault;
    stops.push(fault.toDiagnostic());
  }
  const files = project?.tree.files ?? [];
  return { diagnostics: [...(project?.findings.sorted(files) ?? []), ...stops], files };
}
