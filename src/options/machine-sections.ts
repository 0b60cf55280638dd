import { dirname, join, resolve } from 'node:path';
import { assertDepth } from '../diagnostics/depth.js';
import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import type { OptionValue } from '../graph/project.js';
import type { Host } from '../host/host.js';
import { readText } from '../host/text.js';
import { parseOrThrow } from '../parser/parse.js';
import { isList, type Value } from '../values/value.js';
import { assertConstantSize, evaluateConstant } from './constant.js';
import { parseIni, type IniEntry, type IniSection } from './ini.js';

export type MachineFileKind = 'native' | 'cross';

export interface MachineEntry {
  readonly value: OptionValue;
  readonly span: Span;
}

export interface MachineSection {
  readonly span: Span;
  readonly entries: ReadonlyMap<string, MachineEntry>;
}

export type MachineSections = ReadonlyMap<string, MachineSection>;

/** What `~` is turned into, as the language has no such token. */
const HOME_CONSTANT = '__home__';

/** Looks in the current folder, and then under `meson/` in the XDG data folders. */
export function findMachineFile(host: Host, name: string, kind: MachineFileKind): string {
  const { HOME = '', XDG_DATA_HOME, XDG_DATA_DIRS = '/usr/local/share:/usr/share' } = host.env;
  const dataFolders = [XDG_DATA_HOME ?? join(HOME, '.local/share'), ...XDG_DATA_DIRS.split(':')];
  const folders = [host.cwd, ...dataFolders.map((folder) => resolve(host.cwd, folder, 'meson', kind))];
  const candidates = [
    ...new Set(
      folders.map((folder) =>
        resolve(
          folder,
          name.replace(/^~(?=\/)/, () => HOME),
        ),
      ),
    ),
  ];
  const found = candidates.find((path) => (host.status(path)?.kind ?? 'directory') !== 'directory');
  if (found !== undefined) return found;
  throw new BuildError(`the ${kind} file '${name}' does not exist`, { notes: [`looked for ${candidates.join(', ')}`] });
}

function evaluateEntry({ text, span }: IniEntry, names: ReadonlyMap<string, Value>): Value {
  // A backslash in a machine file is an ordinary character.
  const code = text.replaceAll('\\', '\\\\').replace(/'[^']*'|~/g, (match) => (match === '~' ? HOME_CONSTANT : match));
  try {
    const [node, extra] = parseOrThrow(`[${code}\n]`, span.file).statements;
    const [item, second] = node?.kind === 'array' ? node.items : [];
    if (!item || second || extra) throw new BuildError('expected one value here');
    return evaluateConstant(item, names);
  } catch (error) {
    if (error instanceof BuildError) error.blame = { ...error.blame, span };
    throw error;
  }
}

/** Checks the values of entries, and counts them: constants that repeat each other grow exponentially. */
class ValueCheck {
  private size = 0;

  add(value: Value, span: Span, depth = 0): void {
    assertDepth(depth, 'arrays', { span });
    assertConstantSize((this.size += 1 + (typeof value === 'string' ? value.length : 0)), span);
    if (isList(value)) for (const item of value) this.add(item, span, depth + 1);
    else if (!['string', 'number', 'boolean'].includes(typeof value)) {
      throw new BuildError('expected a string, an integer, a boolean or an array', { span });
    }
  }
}

function evaluateSection(section: IniSection, names: Map<string, Value>, check: ValueCheck): MachineSection {
  const entries = new Map<string, MachineEntry>();
  for (const [key, entry] of section.entries) {
    const { span } = entry;
    if (/[\s'"]/.test(key)) throw new BuildError(`the name '${key}' must have no spaces or quotes`, { span });
    const value = evaluateEntry(entry, names);
    check.add(value, span);
    names.set(key, value);
    entries.set(key, { value: value as OptionValue, span });
  }
  return { span: section.span, entries };
}

/** Lays the files over each other, and only then evaluates their entries. */
export function readMachineFiles(host: Host, files: readonly string[], sourceDir: string): MachineSections {
  const merged = new Map<string, IniSection>();
  for (const file of files) {
    const text = readText(host, file)?.replace(/@(GLOBAL_SOURCE_ROOT|DIRNAME)@/g, (_, token) =>
      token === 'DIRNAME' ? dirname(file) : sourceDir,
    );
    if (text === undefined) {
      throw new BuildError(`the machine file '${file}' is gone`, {
        notes: ["put it back, or name another with 'kaon setup --reconfigure'"],
      });
    }
    for (const [name, { span, entries }] of parseIni(text, file)) {
      merged.set(name, { span, entries: new Map([...(merged.get(name)?.entries ?? []), ...entries]) });
    }
  }
  const constants = new Map<string, Value>([
    ['True', true],
    ['False', false],
    [HOME_CONSTANT, host.env['HOME'] ?? '~'],
  ]);
  const constantsSection = merged.get('constants');
  const check = new ValueCheck();
  if (constantsSection) evaluateSection(constantsSection, constants, check);
  merged.delete('constants');
  return new Map([...merged].map(([name, section]) => [name, evaluateSection(section, new Map(constants), check)]));
}
