import { resolve } from 'node:path';
import {
  BuildError,
  many,
  str,
  type Call,
  type EnvironmentChange,
  type ProgramObject,
} from '../../interpreter/module-api.js';

export const dataDirs = many(str).doc('Folders, relative to the current one, for `GETTEXTDATADIRS`.');

export function dataDirsEnvironment({ project }: Call, folders: readonly string[]): EnvironmentChange[] {
  const values = folders.map((folder) => resolve(project.sourceDir, folder));
  return values.length === 0 ? [] : [{ method: 'set', name: 'GETTEXTDATADIRS', values, separator: ':' }];
}

/** Looks for each of the module's programs once. */
export class Tools {
  private readonly known = new Map<string, ProgramObject>();

  find(call: Call, name: string): ProgramObject {
    const tool =
      this.known.get(name) ??
      (call.project.invoke('find_program', [name], { required: false, native: true }) as ProgramObject);
    this.known.set(name, tool);
    return tool;
  }

  require(call: Call, name: string): ProgramObject {
    const tool = this.find(call, name);
    if (tool.isFound) return tool;
    throw new BuildError(`${call.name}() needs the program '${name}', which was not found`, {
      notes: [
        `install ${name === 'itstool' ? name : 'gettext'}, or name it in the [binaries] section of a native file`,
      ],
    });
  }
}
