import { escapeSpaces, escapeWord, wholeLine } from './escapes.js';
import type { Fields, Library, LinkItem } from './fields.js';
import type { GenerateArgs } from './signature.js';

/** The options whose values a variable can refer to, in the order that they are written. */
export const DIRECTORY_OPTIONS = [
  'bindir',
  'datadir',
  'includedir',
  'infodir',
  'licensedir',
  'libdir',
  'libexecdir',
  'localedir',
  'localstatedir',
  'mandir',
  'sbindir',
  'sharedstatedir',
  'sysconfdir',
];

/** What the installed and the uninstalled file have in common. */
export interface Package {
  readonly name: string;
  readonly description: string;
  readonly version: string;
  readonly args: GenerateArgs;
  readonly fields: Fields;
  readonly conditions: ReadonlyMap<string, ReadonlySet<string>>;
  /** The value of each of `DIRECTORY_OPTIONS`. */
  directory(option: string): string;
  /** What follows `-l` for a library. */
  linkName(library: Library): string;
}

/** Where one of the two files says that things are. */
export interface Layout {
  /** Both are escaped. */
  readonly prefix: string;
  readonly sourceDir?: string;
  /** With their values escaped where that is wanted. */
  readonly variables: readonly (readonly [name: string, value: string])[];
  readonly includeDirs: readonly string[];
  libraryDir(library: Library): string;
}

/** A path below a variable. An absolute one stays as it is. */
export function belowVariable(variable: string, path: string): string {
  const parts = path.split('/').filter((part) => part !== '' && part !== '.');
  return path.startsWith('/') ? `/${parts.join('/')}` : [`\${${variable}}`, ...parts].join('/');
}

/** The options that the values refer to, and that are not variables of the file already. */
export function referencedDirectories(variables: Layout['variables']): string[] {
  return ['prefix', ...DIRECTORY_OPTIONS].filter(
    (option) =>
      variables.some(([, value]) => value.includes(`\${${option}}`)) && !variables.some(([name]) => name === option),
  );
}

function directoryLines({ args, fields, directory }: Package, { prefix, sourceDir, variables }: Layout): string[] {
  const hasLibraries = fields.public.libs.length + fields.private.libs.length > 0;
  const usual = args.dataonly ? [] : ['includedir', ...(hasLibraries ? ['libdir'] : [])];
  const wanted = new Set([...usual, ...referencedDirectories(variables)]);
  const needsPrefix = wanted.size > 0 && !variables.some(([name]) => name === 'prefix');
  return [
    ...(needsPrefix ? [`prefix=${prefix}`] : []),
    ...DIRECTORY_OPTIONS.filter((option) => wanted.has(option)).map(
      (option) => `${option}=${escapeWord(belowVariable('prefix', directory(option)))}`,
    ),
    ...(sourceDir === undefined || args.dataonly ? [] : [`srcdir=${sourceDir}`]),
  ];
}

function requiresField(names: readonly string[], conditions: Package['conditions']): string {
  const entries = names.flatMap((name) => {
    const all = [...(conditions.get(name) ?? [])].sort();
    return all.length === 0 ? [name] : all.map((each) => `${name} ${each.replace(/^(>=|<=|!=|==|=|>|<)/, '$1 ')}`);
  });
  return entries.join(', ');
}

function libsField(items: readonly LinkItem[], { linkName }: Package, { libraryDir }: Layout): string {
  const folders = new Set<string>();
  const words = items.flatMap((item) => {
    if (typeof item === 'string') return [item];
    const folder = libraryDir(item);
    const search = folders.has(folder) ? [] : [`-L${escapeWord(folder)}`];
    folders.add(folder);
    return [...search, `-l${escapeWord(linkName(item))}`];
  });
  return words.join(' ');
}

/** The text of a `.pc` file. */
export function renderPackage(pkg: Package, layout: Layout): string {
  const { args, fields, conditions } = pkg;
  const cflags = [...layout.includeDirs.map((folder) => `-I${escapeWord(folder)}`), ...fields.cflags];
  const keywords = Object.entries({
    Name: pkg.name,
    Description: pkg.description.replace(/\s*[\n\r]\s*/g, ' '),
    URL: args.url,
    License: args.license,
    Version: pkg.version,
    Requires: requiresField(fields.public.requires, conditions),
    'Requires.private': requiresField(fields.private.requires, conditions),
    Conflicts: args.conflicts.join(' '),
    Libs: libsField(fields.public.libs, pkg, layout),
    'Libs.private': libsField(fields.private.libs, pkg, layout),
    Cflags: args.dataonly ? '' : cflags.join(' '),
    'Cflags.private': args.dataonly ? '' : [...new Set(args.cflags_private)].map(escapeSpaces).join(' '),
  });
  const lines = [
    ...directoryLines(pkg, layout),
    ...(layout.variables.length > 0 ? [''] : []),
    ...layout.variables.map(([name, value]) => `${name}=${value}`),
    '',
    ...keywords
      .filter(([name, value]) => value !== '' || name === 'Version')
      .map(([name, value]) => `${name}: ${value}`),
  ];
  return `${lines.map(wholeLine).join('\n')}\n`;
}
