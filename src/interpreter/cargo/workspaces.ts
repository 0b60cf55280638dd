import { join } from 'node:path';
import { apiOfRequirement, openWorkspace, type CrateRequest, type Package, type Workspace } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { isWithin, PRIVATE_DIR } from '../../host/paths.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { addLanguages } from '../compiler/languages.js';
import { fetchedFolder } from '../project/subproject-folder.js';
import { Subprojects } from '../project/subprojects.js';
import { CrateBuilder } from './builder.js';
import { cargoOptions, LockedCrates } from './locked-crates.js';
import { dependencyName } from './names.js';
import { hasOverlay } from './overlay.js';
import { platformOf } from './platforms.js';
import { wrapFor } from './providers.js';
import { Selection, type Choices } from './selection.js';

/** The Cargo workspaces of a build. A subproject belongs to the first one that uses a package of it. */
export class Workspaces {
  private readonly builders: CrateBuilder[] = [];

  constructor(private readonly build: Build) {
    build.state.get(Subprojects).onAttempt(() => {
      const undo = this.builders.map((builder) => builder.checkpoint());
      return () => {
        this.builders.length = undo.length;
        for (const step of undo) step();
      };
    });
  }

  covering(dir: string): CrateBuilder | undefined {
    const holds = ({ selection }: CrateBuilder): boolean =>
      !isWithin(dir, selection.workspace.dir) &&
      selection.graph().units.some((unit) => isWithin(dir, unit.package.dir));
    return this.builders.find(({ selection }) => selection.workspace.dir === dir) ?? this.builders.find(holds);
  }

  /** Reads the `Cargo.toml` of a project. One that a lock file brought in leaves the choice of versions to that. */
  open(dir: string, isLocked: boolean): Workspace {
    const { host } = this.build;
    if (!host.status(join(dir, 'Cargo.toml'))) {
      throw new BuildError(`there is no Cargo.toml in '${dir}'`, {
        notes: ["for crates without one, use import('rust').crates()"],
      });
    }
    const lockPath = isLocked ? join(this.build.buildDir, PRIVATE_DIR, 'absent.lock') : undefined;
    const hasLock = !isLocked && host.status(join(dir, 'Cargo.lock')) !== undefined;
    return openWorkspace(host, dir, {
      ...cargoOptions(this.build),
      lockPath,
      standalone: dir !== this.build.sourceDir,
      supply: (request) => this.supply(request, hasLock),
    });
  }

  /** A workspace that `check` refuses is not kept. */
  add(
    call: BuiltinCall,
    workspace: Workspace,
    choices: Choices,
    isOwn = true,
    check?: (selection: Selection) => void,
  ): CrateBuilder {
    const { build } = this;
    if (!call.scope.languages[call.scope.machineFor(false)].has('rust')) addLanguages(call, ['rust']);
    const host = platformOf(call.scope, workspace, 'host');
    const platforms = { host, build: build.isCross ? platformOf(call.scope, workspace, 'build') : host };
    const skipped = new Map<Package, boolean>();
    const isScriptReplaced = (pkg: Package): boolean => {
      if (!skipped.has(pkg))
        skipped.set(pkg, hasOverlay(build.host, pkg) || this.lacksScriptCrates(call, workspace, pkg));
      return skipped.get(pkg) === true;
    };
    const selection = new Selection(workspace, choices, platforms, isScriptReplaced);
    check?.(selection);
    const builder = new CrateBuilder(build, selection, String(this.builders.length), isOwn);
    this.builders.push(builder);
    return builder;
  }

  /** Meson runs no script, so a project of wraps need not have the crates that one takes. */
  private lacksScriptCrates(call: BuiltinCall, workspace: Workspace, pkg: Package): boolean {
    if (workspace.lock) return false;
    const absent = pkg.dependencies.find(({ kind, optional, path, packageName: name, requirement = '*' }) => {
      if (kind !== 'build' || optional || path !== undefined) return false;
      return this.supply({ name, api: apiOfRequirement(requirement) }, false) === undefined;
    });
    if (!absent) return false;
    call.warn(`the build script of '${pkg.name}' is not run, as nothing provides the crate '${absent.packageName}'`, {
      notes: ['add a Cargo.lock or a wrap for that crate, or give the package a meson/meson.build'],
    });
    return true;
  }

  private hasSubprojects(): boolean {
    const { host, sourceDir, subprojectDir, toolchains } = this.build;
    const look = (): boolean => host.status(join(sourceDir, subprojectDir)) !== undefined;
    return toolchains.scheduler.whileFilesStand('the subprojects folder', look);
  }

  private supply({ name, api, version }: CrateRequest, hasLock: boolean): string | undefined {
    const { build } = this;
    const subprojects = build.state.get(Subprojects);
    const named = (wrap: string): string | undefined =>
      wrap.startsWith(`${name}-`) ? /^([\d.]+)-rs$/.exec(wrap.slice(name.length + 1))?.[1] : undefined;
    const crate = { name, api: api ?? [...subprojects.catalog.names()].map(named).findLast(Boolean) ?? '' };
    const wrap = wrapFor(build, crate);
    if (wrap) {
      const folder = fetchedFolder(build, wrap, subprojects.wrapMode !== 'nodownload');
      if (build.host.status(join(folder, 'Cargo.toml'))) return folder;
    }
    if (hasLock && !this.hasSubprojects()) return undefined;
    const locks = build.state.get(LockedCrates);
    const found = locks.find(dependencyName(crate));
    if (!found || (version ?? found.locked.version) !== found.locked.version) return undefined;
    return hasLock ? locks.ownCopy(found) : locks.folderOf(found);
  }
}
