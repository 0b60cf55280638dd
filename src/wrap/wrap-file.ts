import { basename, dirname, isAbsolute, join } from 'node:path';
import { assertDepth } from '../diagnostics/depth.js';
import { BuildError, pointSpan, type Diagnostic, type Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Host } from '../host/host.js';
import { readText } from '../host/text.js';
import { parseIni, type IniEntry, type IniSection } from '../options/ini.js';
import { suspectValuesIn } from './suspect-values.js';

const KINDS = ['file', 'git', 'hg', 'svn'] as const;
export const NOT_SUBPROJECTS: readonly string[] = ['packagecache', 'packagefiles'];

/** How a subproject is had, and what it provides. */
export interface Wrap {
  readonly name: string;
  /** `folder` is a subproject that has no wrap file. */
  readonly kind: (typeof KINDS)[number] | 'folder';
  /** The `subprojects` folder that it belongs to. */
  readonly home: string;
  /** The name of the subproject's own folder. */
  readonly directory: string;
  /** The wrap files that were read: more than one after a redirect. */
  readonly files: readonly string[];
  readonly span?: Span;
  readonly fields: ReadonlyMap<string, IniEntry>;
  /** Dependency names in lower case, each with the variable that holds it, if the wrap names one. */
  readonly dependencies: ReadonlyMap<string, string | undefined>;
  /** Those of them that `[provide]` names. A wrap also provides its own name. */
  readonly listedDependencies?: readonly string[];
  readonly programs: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

export function listField(entry: IniEntry | undefined): string[] {
  return (entry?.text.split(',') ?? []).map((item) => item.trim()).filter((item) => item !== '');
}

export function requiredField({ fields, span }: Pick<Wrap, 'fields' | 'span'>, key: string): IniEntry {
  const entry = fields.get(key);
  if (entry) return entry;
  throw wrapError(`the wrap lacks '${key}'`, span, didYouMean(key, fields.keys()));
}

/** The call that wants the subproject gets the blame; a note points into the wrap. */
export function wrapError(message: string, span: Span | undefined, notes: readonly string[] = []): BuildError {
  return new BuildError(message, { notes: [...notes, ...(span ? [{ message: 'the wrap is here', span }] : [])] });
}

/** Runs a step, and says in its error what it was for. */
export function explained<T>(purpose: string, span: Span | undefined, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    const notes = error.toDiagnostic().notes.map(({ message }) => message);
    throw wrapError(`${purpose}: ${error.message}`, span, notes);
  }
}

/** A path from a wrap, which must stay below the folder that it is relative to. */
export function containedPath({ text, span }: IniEntry): string {
  if (text !== '' && !isAbsolute(text) && !text.split('/').includes('..')) return text;
  throw wrapError(`the path '${text}' in a wrap must be relative, with no '..'`, span);
}

function fieldsOf(section: IniSection | undefined): Map<string, IniEntry> {
  return new Map([...(section?.entries ?? [])].map(([key, entry]) => [key.toLowerCase(), entry]));
}

function provisionsOf(
  name: string,
  section: IniSection | undefined,
): Pick<Wrap, 'dependencies' | 'listedDependencies' | 'programs'> {
  const fields = fieldsOf(section);
  const dependencies = new Map<string, string | undefined>();
  for (const [key, entry] of fields) {
    if (key === 'program_names') continue;
    if (key === 'dependency_names') {
      for (const item of listField(entry)) dependencies.set(item.toLowerCase(), undefined);
    } else if (entry.text === '') {
      throw wrapError(`[provide] names no variable for '${key}'`, entry.span, ["list it in 'dependency_names'"]);
    } else dependencies.set(key, entry.text);
  }
  return {
    dependencies: new Map([[name.toLowerCase(), undefined], ...dependencies]),
    listedDependencies: [...dependencies.keys()],
    programs: listField(fields.get('program_names')),
  };
}

function redirectTarget(file: string, entry: IniEntry): string {
  if (!/^([^/]+\/subprojects\/)+[^/]+\.wrap$/.test(containedPath(entry))) {
    throw wrapError('a redirect must have the form NAME/subprojects/OTHER.wrap', entry.span);
  }
  return join(dirname(file), entry.text);
}

export function folderWrap(home: string, name: string): Wrap {
  return {
    name,
    kind: 'folder',
    home,
    directory: name,
    files: [],
    fields: new Map(),
    ...provisionsOf(name, undefined),
  };
}

/** Reads a wrap file. It gives `undefined` for a redirect into a subproject that has not been fetched. */
export function readWrap(host: Host, file: string, redirects = 0): Wrap | undefined {
  const text = readText(host, file);
  return text === undefined ? undefined : parseWrap(host, text, file, redirects);
}

/** Reads the text of a wrap as if it were this file. */
export function parseWrap(host: Host, text: string, file: string, redirects = 0): Wrap | undefined {
  const sections = parseIni(text, file);
  const [[heading = '', section] = []] = sections;
  const span = section?.span ?? pointSpan(file, 1);
  const fields = fieldsOf(section);
  const name = basename(file, '.wrap');
  if (heading === 'wrap-redirect') {
    assertDepth(redirects, 'redirects', { span });
    const wrap = readWrap(host, redirectTarget(file, requiredField({ fields, span }, 'filename')), redirects + 1);
    return wrap && { ...wrap, name, files: [file, ...wrap.files] };
  }
  const kind = KINDS.find((each) => heading === `wrap-${each}`);
  if (!kind) throw new BuildError('a wrap must begin with [wrap-file], [wrap-git] or [wrap-redirect]', { span });
  const misnamed = sections.get('provides');
  if (misnamed) throw new BuildError('this section must be named [provide]', { span: misnamed.span });
  const directory = fields.get('directory');
  if (directory && /\/|^\.{0,2}$/.test(directory.text)) {
    throw new BuildError("'directory' must be a plain name, not a path", { span: directory.span });
  }
  if (NOT_SUBPROJECTS.includes(directory?.text ?? name)) {
    throw new BuildError(`a subproject's folder cannot be '${directory?.text ?? name}'`, {
      span: directory?.span ?? span,
    });
  }
  const provisions = provisionsOf(name, sections.get('provide'));
  return {
    name,
    kind,
    home: dirname(file),
    directory: directory?.text ?? name,
    files: [file],
    span,
    fields,
    ...provisions,
    warnings: suspectValuesIn(sections.values()),
  };
}
