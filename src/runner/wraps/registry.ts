import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { readText } from '../../host/text.js';
import { parseWrap, type Wrap } from '../../wrap/wrap-file.js';
import { installedVersion, type WrapDb } from '../../wrap/wrapdb.js';
import type { RunContext } from '../output.js';
import { forEach, selectWraps, subprojectsFolder, type Selection } from './selection.js';

/** The commands that talk to a WrapDB. Each gives its exit status. */
export class RegistryCommands {
  constructor(
    private readonly context: RunContext,
    private readonly database: WrapDb,
  ) {}

  list(): number {
    for (const name of this.database.releases.keys()) this.context.output.line(name);
    return 0;
  }

  search(text: string): number {
    const matches = (name: string): boolean => name.toLowerCase().includes(text.toLowerCase());
    for (const [name, { dependencies, programs }] of this.database.releases) {
      const lines = [
        ...dependencies.filter(matches).map((each) => `Dependency ${each} found in wrap ${name}`),
        ...programs.filter(matches).map((each) => `Program ${each} found in wrap ${name}`),
      ];
      for (const line of matches(name) ? [name] : lines) this.context.output.line(line);
    }
    return 0;
  }

  info(name: string): number {
    const { versions, dependencies, programs } = this.database.release(name);
    const { output } = this.context;
    output.line(`Available versions of ${name}:`);
    for (const version of versions) output.line(`  ${version}`);
    if (dependencies.length > 0) output.line(`Dependencies that it provides: ${dependencies.join(', ')}`);
    if (programs.length > 0) output.line(`Programs that it provides: ${programs.join(', ')}`);
    return 0;
  }

  install(sourcedir: string, names: readonly string[]): Promise<number> {
    const { host, output } = this.context;
    const home = subprojectsFolder(host, sourcedir);
    const wanted = names.map((name) => ({ name, version: this.database.release(name).versions[0] ?? '' }));
    return forEach(this.context, wanted, ({ name, version }) => {
      const file = join(home, `${name}.wrap`);
      if (host.status(file)) {
        throw new BuildError(`'${file}' exists already`, { notes: [`'kaon wrap update ${name}' updates it`] });
      }
      if (host.status(join(home, name))) throw new BuildError(`'${join(home, name)}' exists already`);
      this.save(name, version, file);
      output.line(`Installed ${name} ${version}`);
    });
  }

  status(selection: Selection): number {
    for (const wrap of this.ownWraps(selection)) this.context.output.line(`${wrap.name}: ${this.standing(wrap)}`);
    return 0;
  }

  update(selection: Selection, force: boolean): Promise<number> {
    const { host, output } = this.context;
    const wraps = this.ownWraps(selection);
    const { releases } = this.database;
    return forEach(this.context, wraps, (wrap) => {
      const { name, files } = wrap;
      const [file = '', have = ''] = [files[0], installedVersion(wrap)];
      const versions = releases.get(name)?.versions ?? [];
      const [newest] = versions;
      if (newest === undefined || have === newest || !(force || versions.includes(have))) {
        return output.line(`${name}: ${this.standing(wrap)}`);
      }
      if (!force && readText(host, file)?.trim() !== this.database.wrapText(name, have).trim()) {
        throw new BuildError(`'${file}' has been edited since ${name} ${have} was installed`, {
          notes: ['--force replaces it all the same'],
        });
      }
      this.save(name, newest, file);
      output.line(`${name}: updated to ${newest}`);
    });
  }

  /** The target of a redirect belongs to another project. */
  private ownWraps(selection: Selection): Wrap[] {
    return selectWraps(this.context.host, selection).filter(({ files }) => files.length === 1);
  }

  private standing(wrap: Wrap): string {
    const [have, versions] = [installedVersion(wrap), this.database.releases.get(wrap.name)?.versions];
    if (!versions) return 'not in the WrapDB';
    if (have === versions[0]) return `up to date (${have})`;
    if (have !== undefined && versions.includes(have)) return `${have} is installed, ${versions[0]} is available`;
    return `not from the WrapDB, which has ${versions[0]}; 'update --force' replaces it`;
  }

  private save(name: string, version: string, file: string): void {
    const { host } = this.context;
    const text = this.database.wrapText(name, version);
    let wrap: Wrap | undefined;
    try {
      wrap = parseWrap(host, text, file);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      throw new BuildError(`what the WrapDB gave for ${name} ${version} is not a wrap: ${error.message}`);
    }
    if (wrap?.files.length !== 1) throw new BuildError(`the WrapDB gave a redirect for ${name} ${version}`);
    host.writeFile(file, text);
  }
}
