// What the preprocessor's work rests on. The depfile says which files it read; their text says which names it looked
// for, whether it found them or not; and each name is looked up in every folder of the search path.

import { dirname } from 'node:path';
import { isWithin, joinPaths } from '../../host/paths.js';
import { Doubt, type Fact, type Ground, type Snapshot } from './facts.js';

/** What `-v` makes the preprocessor print. */
export const SEARCH_REPORT =
  /^(?:clang -cc1 version .*\n)?(?:ignoring .*\n| {2}as it is .*\n)*#include "\.\.\." search starts here:\n[^]*?^End of search list\.\n/m;

const INCLUDE = /^[ \t]*#[ \t]*(?:include(?:_next)?|import)\b[ \t]*(?:"([^"\n]*)"|<([^>\n]*)>)?/gm;
const HAS_INCLUDE =
  /(defined[ \t]*\(?[ \t]*|def(?:ine)?[ \t]+)?\b__has_include(?:_next)?(?:__)?\b\s*(?:\(\s*(?:"([^"\n]*)"|<([^>\n]*)>))?/g;
const COMMENT_OR_STRING = /\/\*[^]*?\*\/|\/\/.*|("(?:[^"\\\n]|\\.)*")/g;
/** The time, and the ways to read a file that no depfile shows. */
const UNRECORDED =
  /__(?:DATE|TIME|TIMESTAMP|has_embed)(?:__)?\b|\.(?:incbin|include)\s+\\?"|#\s*embed\b|GCC\s+dependency/;

/** For the code of a check, whose key accounts for the build folder's path. */
const NO_FOLDER = '\0';

export interface Mentions {
  /** The names in quotes are also looked for beside the file. */
  readonly names: readonly { readonly name: string; readonly isQuoted: boolean }[];
  /** It includes what a macro names. */
  readonly isComputed: boolean;
  readonly namesBuildFolder: boolean;
  readonly isUnrecordable: boolean;
}

/** What the mentions of one file come to under one search path. */
interface Lookups {
  readonly ground: Ground;
  readonly found: readonly string[];
  readonly isComputed: boolean;
}

/** Where one name was looked for, and where it is. */
interface Places {
  readonly facts: readonly Fact[];
  readonly found: readonly string[];
}

/** Conditions are not evaluated, so this finds more than the compiler looked for, and never less. */
function scan(whole: string, buildDir: string): Mentions {
  const needsCare = whole.includes('__has_include') || /\*\/[ \t]*#|#[ \t]*\/\*/.test(whole) || UNRECORDED.test(whole);
  const code = needsCare
    ? whole.replaceAll('\\\n', '').replace(COMMENT_OR_STRING, (_, literal?: string) => literal ?? ' ')
    : whole;
  // A `//` in a header's name, or a raw string, may pass for a comment; so the text counts both ways.
  const includes = [...whole.replace(/^\uFEFF/, '').matchAll(INCLUDE), ...(needsCare ? code.matchAll(INCLUDE) : [])];
  const tests = needsCare ? [...code.matchAll(HAS_INCLUDE)].filter((match) => match[1] === undefined) : [];
  const asked = [...includes.map((match) => match.slice(1)), ...tests.map((match) => match.slice(2))];
  return {
    names: asked.flatMap(([quoted, angled]) => {
      const name = quoted ?? angled;
      return name ? [{ name, isQuoted: quoted !== undefined }] : [];
    }),
    isComputed: includes.some(([, quoted, angled]) => (quoted ?? angled) === undefined),
    namesBuildFolder: whole.includes(buildDir),
    isUnrecordable:
      tests.some(([, , quoted, angled]) => (quoted ?? angled) === undefined) || (needsCare && UNRECORDED.test(code)),
  };
}

/** The files that a depfile names, without its target. */
export function dependenciesIn(depfile: string): string[] {
  const words = depfile.replaceAll('\\\n', ' ').match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])|\$(\$)/g, '$1$2'));
}

/** One search path for headers, while the files stay as they are. */
export class HeaderSearch {
  private readonly folders: readonly string[];
  private readonly own: Ground;
  private readonly byFile = new Map<string, Lookups>();
  private readonly byName = new Map<string, Places>();
  private readonly bySource = new Map<string, Lookups>();

  /** `scans` outlasts the snapshot: it is keyed by the fact of each file. */
  constructor(
    private readonly snapshot: Snapshot,
    report: string,
    private readonly cwd: string,
    private readonly scans: Map<Fact, Mentions>,
  ) {
    if (/ \((?:framework directory|headermap)\)$/m.test(report)) throw new Doubt();
    const listed = report.match(/(?<=^ignoring \w+ directory ").*(?="$)|(?<=^ )(?! as it is ).+/gm) ?? [];
    this.folders = [...new Set(listed.map((folder) => joinPaths(cwd, folder).replace(/(?<=.)\/+$/, '')))];
    this.own = this.folders.map((folder) => snapshot.observe(folder));
  }

  /**
   * The grounds of a source in `folder`. `read` is what the depfile names. A missing header leaves no depfile; then
   * every file counts that the source may lead to.
   */
  ofFiles(code: string, folder: string, forced: readonly string[], read: readonly string[] | undefined): Ground[] {
    const roots = [
      this.ofText(code, folder),
      this.ofText(forced.map((name) => `#include "${name}"\n`).join(''), this.cwd),
    ];
    const files = new Set(read?.map((path) => joinPaths(this.cwd, path)) ?? roots.flatMap(({ found }) => found));
    const computing = roots.some(({ isComputed }) => isComputed) ? [folder] : [];
    const grounds = [this.own, ...roots.map(({ ground }) => ground)];
    for (const path of files) {
      const { ground, found, isComputed } = this.ofFile(path);
      grounds.push(ground);
      if (isComputed) computing.push(dirname(path));
      if (!read) for (const next of found) files.add(next);
    }
    if (computing.length === 0) return grounds;
    if (!read) throw new Doubt();
    // A macro may have named any of the files, in quotes.
    const names = [...files].flatMap((path) => this.namesOf(path));
    const beside = [...new Set(computing)].flatMap((home) => names.map((name) => joinPaths(home, name)));
    return [...grounds, [...new Set(beside.map((path) => this.snapshot.observe(path)))]];
  }

  /** What a source looks for itself. */
  ofSource(code: string, folder: string): Ground {
    return this.ofText(code, folder).ground;
  }

  /** Most checks differ in anything but what they include. */
  private ofText(code: string, folder: string): Lookups {
    const mentions = scan(code, NO_FOLDER);
    const key = JSON.stringify([folder, mentions]);
    const lookups = this.bySource.get(key) ?? this.lookUp(mentions, folder, true);
    this.bySource.set(key, lookups);
    return lookups;
  }

  /** The names under which the search path leads to a file. */
  private namesOf(path: string): string[] {
    return this.folders.filter((folder) => isWithin(folder, path)).map((folder) => path.slice(folder.length + 1));
  }

  private ofFile(path: string): Lookups {
    const known = this.byFile.get(path);
    if (known) return known;
    const { snapshot } = this;
    const fact = snapshot.observe(path);
    const mentions = this.scans.get(fact) ?? scan(snapshot.read(path).toString(), snapshot.buildDir);
    this.scans.set(fact, mentions);
    // Its own names count too, in case no text spells them out.
    const names = [...mentions.names, ...this.namesOf(path).map((name) => ({ name, isQuoted: false }))];
    const { ground, ...rest } = this.lookUp({ ...mentions, names }, dirname(path), false);
    const lookups = { ...rest, ground: [fact, ...ground] };
    this.byFile.set(path, lookups);
    return lookups;
  }

  private lookUp(mentions: Mentions, home: string, mayBePrecompiled: boolean): Lookups {
    if (mentions.isUnrecordable) throw new Doubt();
    const facts = new Set(mentions.namesBuildFolder ? [this.snapshot.pin] : []);
    const found: string[] = [];
    for (const { name, isQuoted } of mentions.names) {
      const onPath = this.byName.get(name) ?? this.placesOf(name, this.folders);
      this.byName.set(name, onPath);
      for (const place of isQuoted ? [onPath, this.placesOf(name, [home])] : [onPath]) {
        for (const fact of place.facts) facts.add(fact);
        found.push(...place.found);
      }
      if (!mayBePrecompiled) continue;
      const precompiled = this.placesOf(`${name}.gch`, isQuoted ? [home, ...this.folders] : this.folders);
      if (!precompiled.facts.every((fact) => fact.startsWith('-') || fact === this.snapshot.pin)) throw new Doubt();
      for (const fact of precompiled.facts) facts.add(fact);
    }
    return { ground: [...facts], found, isComputed: mentions.isComputed };
  }

  private placesOf(name: string, folders: readonly string[]): Places {
    const { snapshot } = this;
    const { buildDir } = snapshot;
    const [facts, found]: [Fact[], string[]] = [[], []];
    for (const folder of folders) {
      const path = joinPaths(folder, name);
      const fact = snapshot.observe(path);
      facts.push(fact);
      if (!fact.startsWith('-') && snapshot.isFile(path)) found.push(path);
      // `build/config.h`, found from the source folder, is that file whichever folder is being set up.
      if (isWithin(buildDir, path) && !isWithin(buildDir, folder) && !name.startsWith('/')) facts.push(snapshot.pin);
    }
    return { facts, found };
  }
}
