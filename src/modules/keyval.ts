import { resolve } from 'node:path';
import {
  BuildError,
  file,
  Module,
  oneOf,
  readText,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type Dict,
  type ModuleDefinition,
} from '../interpreter/module-api.js';

const LOAD = signature({
  doc: "Reads the `key=value` lines of a file. Values stay text, with their quotes, and `#` starts a comment. A relative name starts at the main project's root.",
  positional: { path: oneOf(str, file) },
  returns: 'dict[str]',
});

function parseLines(text: string): Dict {
  const values = new Map<string, string>();
  for (const line of text.split('\n')) {
    const [, key, value] = /^([^#=]*)=([^#]*)/.exec(line) ?? [];
    if (key !== undefined && value !== undefined) values.set(key.trim(), value.trim());
  }
  return values;
}

class KeyvalModule extends Module {
  readonly typeName = 'keyval';

  @typedKwargs(LOAD)
  load({ project }: Call, args: Args<typeof LOAD>): Dict {
    const { path, built } =
      typeof args.path === 'string' ? { path: resolve(project.sourceRoot, args.path), built: false } : args.path;
    const text = readText(project.host, path);
    if (text === undefined) {
      const notes =
        project.sourceDir === project.sourceRoot ? [] : ['to start at this folder, pass it through files()'];
      throw new BuildError(`the file '${path}' does not exist`, { argument: 0, notes });
    }
    if (!built) project.dependOnFile(path);
    return parseLines(text);
  }
}

export const KEYVAL_MODULE: ModuleDefinition = {
  doc: "Reads files of `key=value` lines, such as Kconfig's `.config`.",
  stableSince: '0.56.0',
  create: () => new KeyvalModule(),
};
