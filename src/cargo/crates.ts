import { dirname, join } from 'node:path';
import { stringify } from 'smol-toml';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import type { CrateSpec, Workspace, WorkspaceOptions } from './model.js';
import { cargoFailure, runCargo } from './run-cargo.js';
import { apiOfRequirement } from './version.js';
import { openWorkspace } from './workspace.js';

export interface CratesRequest {
  readonly specs: ReadonlyMap<string, CrateSpec>;
  /** The lock file in the source tree. */
  readonly lockPath: string;
  /** A folder of the build tree, for the manifest that stands for the specs. */
  readonly scratchDir: string;
}

const REPIN_VARIABLE = 'KAON_REPIN';

function manifestFor(specs: CratesRequest['specs']): string {
  const dependencies = [...specs].map(([name, { defaultFeatures, ...spec }]) => {
    if (spec.version !== undefined) apiOfRequirement(spec.version);
    else if (spec.path === undefined && spec.git === undefined) {
      throw new BuildError(`the crate '${name}' has no 'version', 'path' or 'git'`, { value: name });
    }
    return [name, { ...spec, 'default-features': defaultFeatures }];
  });
  return stringify({
    package: { name: 'kaon-crates', version: '0.0.0', edition: '2021' },
    lib: { path: 'lib.rs' },
    workspace: {},
    dependencies: Object.fromEntries(dependencies),
  });
}

function writeIfChanged(host: Host, path: string, data: string | Uint8Array): void {
  const before = host.readFile(path);
  if (before === undefined || !Buffer.from(data).equals(before)) host.writeFile(path, data);
}

/**
 * Opens a workspace whose root depends on the given crates. Cargo pins them when there is no lock file yet, or when
 * `KAON_REPIN` is 1; it then keeps the pins that still fit. Otherwise a lock file that does not fit is an error.
 */
export function openCrates(host: Host, request: CratesRequest, given: WorkspaceOptions = {}): Workspace {
  const { specs, lockPath, scratchDir } = request;
  const options: WorkspaceOptions = {
    configDir: dirname(lockPath),
    staleAdvice: `set up again with ${REPIN_VARIABLE}=1 in the environment, to pin what has changed`,
    ...given,
    lockPath,
    onRead: (path) => dirname(path) === scratchDir || given.onRead?.(path),
  };
  const workingLock = join(scratchDir, 'Cargo.lock');
  writeIfChanged(host, join(scratchDir, 'Cargo.toml'), manifestFor(specs));
  writeIfChanged(host, join(scratchDir, 'lib.rs'), '');
  const pins = host.readFile(lockPath);
  if (pins === undefined) host.remove(workingLock);
  else writeIfChanged(host, workingLock, pins);

  if (pins === undefined || host.env[REPIN_VARIABLE] === '1') {
    options.onStatus?.(`Pinning crates in ${lockPath}`);
    const { cwd: configDir = options.configDir, args = [] } = options.pinning?.(scratchDir) ?? {};
    const result = runCargo(host, scratchDir, { ...options, configDir }, ['update', '--workspace', ...args]);
    const pinned = result?.status === 0 ? host.readFile(workingLock) : undefined;
    if (pinned === undefined) throw cargoFailure('cannot pin the crates', result);
    writeIfChanged(host, lockPath, pinned);
  }
  // A manifest that kaon wrote is no place to send the user to.
  const withoutScratchPlaces = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof BuildError) || dirname(error.blame.span?.file ?? '') !== scratchDir) throw error;
      throw new BuildError(error.message, { ...error.blame, span: undefined });
    }
  };
  const workspace = withoutScratchPlaces(() => openWorkspace(host, scratchDir, options));
  return { ...workspace, resolve: (wanted) => withoutScratchPlaces(() => workspace.resolve(wanted)) };
}
