import { join } from 'node:path';
import { BuildError, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { folderWrap, NOT_SUBPROJECTS, readWrap, type Wrap } from './wrap-file.js';

/** The wraps in a `subprojects` folder, and one for each folder there that no wrap names. */
export function wrapsIn(host: Host, home: string): Wrap[] {
  const names = host.list(home).filter((name) => !name.startsWith('.'));
  const wraps = names
    .filter((name) => name.endsWith('.wrap'))
    .flatMap((name) => readWrap(host, join(home, name)) ?? []);
  const taken = new Set([...NOT_SUBPROJECTS, ...wraps.flatMap(({ name, directory }) => [name, directory])]);
  const folders = names.filter((name) => !taken.has(name) && host.status(join(home, name))?.kind === 'directory');
  return [...wraps, ...folders.map((name) => folderWrap(home, name))];
}

function assertSoleProvider(providers: Map<string, Wrap>, name: string, wrap: Wrap): void {
  const other = providers.get(name);
  providers.set(name, wrap);
  if (!other) return;
  const notes = [other, wrap].flatMap(({ span }) => (span ? [{ message: 'it is provided here', span }] : []));
  throw new BuildError(`the subprojects '${other.name}' and '${wrap.name}' both provide '${name}'`, { notes });
}

/** The subprojects that a build can use. Of two with one name, the one that was added first is kept. */
export class WrapCatalog {
  private readonly wraps = new Map<string, Wrap>();
  private readonly dependencies = new Map<string, Wrap>();
  private readonly programs = new Map<string, Wrap>();

  constructor(private readonly host: Host) {}

  /** Takes in a project's `subprojects` folder. */
  addFolder(home: string, warn: (warning: Diagnostic) => void): void {
    const [dependencies, programs] = [new Map<string, Wrap>(), new Map<string, Wrap>()];
    for (const wrap of wrapsIn(this.host, home)) {
      wrap.warnings?.forEach(warn);
      for (const name of wrap.dependencies.keys()) assertSoleProvider(dependencies, name, wrap);
      for (const name of wrap.programs) assertSoleProvider(programs, name, wrap);
      const namesake = this.wraps.get(wrap.name);
      // A folder may be what an earlier run unpacked from this very wrap, which knows more of it.
      if (
        !namesake ||
        (namesake.kind === 'folder' && wrap.directory === namesake.directory && wrap.kind !== 'folder')
      ) {
        this.add(wrap, namesake);
      }
    }
  }

  wrap(name: string): Wrap | undefined {
    return this.wraps.get(name);
  }

  names(): Iterable<string> {
    return this.wraps.keys();
  }

  dependencyProvider(name: string): Wrap | undefined {
    return this.dependencies.get(name.toLowerCase());
  }

  programProvider(name: string): Wrap | undefined {
    return this.programs.get(name);
  }

  private add(wrap: Wrap, replaced: Wrap | undefined): void {
    const offer = (providers: Map<string, Wrap>, name: string): void => {
      if ((providers.get(name) ?? replaced) === replaced) providers.set(name, wrap);
    };
    this.wraps.set(wrap.name, wrap);
    for (const name of wrap.dependencies.keys()) offer(this.dependencies, name);
    for (const name of wrap.programs) offer(this.programs, name);
  }
}
