import type { Environment, Host } from '../../host/host.js';
import type { Check } from '../checks/check.js';
import { isDefinition, isTraceable, steeringArguments } from './arguments.js';
import { Drivers, type Driver } from './drivers.js';
import { digest, Doubt, type Ground, type Snapshot } from './facts.js';
import { anyOf } from './patterns.js';
import { links } from './recording.js';
import type { CacheStore } from './store.js';
import { knownTool } from './tools.js';

/** The variables that compilers, linkers, the loader, their stand-ins and pkg-config read. `PATH` is in the facts. */
const VARIABLES = anyOf(
  /^(?:CPATH|LPATH|COMPILER_PATH|\w*INCLUDE_PATH|\w*LIBRARY_PATH\w*|SDKROOT|DESTDIR|CMAKE_ROOT|XDG_DATA_\w+)$/,
  /^(?:GNUTARGET|LDEMULATION|NASMENV|\w+_DEPLOYMENT_TARGET|SOURCE_DATE_EPOCH|\w*DEPENDENCIES\w*|POSIXLY_CORRECT)$/,
  /^(?:LD|DYLD|GCC|COLLECT|CCC|CC_PRINT|CLANG|LLVM|LLD|MOLD|CCACHE|NIX|PKG|PKGCONF)_/,
);
const LANGUAGE_OF_SUFFIX: Readonly<Record<string, string>> = { c: 'c', cpp: 'c++', cc: 'c++', cxx: 'c++', C: 'c++' };
/** The code can see where it lies. */
const SEES_ITS_PATH = /__(?:BASE_)?FILE(?:_NAME)?__|__builtin_FILE|source_location/;
/** Stands for the build folder in what is stored. No argument can hold it. */
const BUILD_FOLDER = '\0build\0';

export interface Query {
  readonly argv: readonly string[];
  readonly env: Environment;
}

/** Where the answer to a question belongs. */
interface Address {
  readonly page: string;
  readonly key: string;
  /** The question names a path in the build folder, and stands for the same path in any other. */
  readonly isRelocated: boolean;
  /** The question holds the build folder's path as text. */
  readonly isLiteral: boolean;
  readonly driver?: Driver;
  /** The grounds that need no record of the process. */
  readonly grounds: (snapshot: Snapshot) => Ground[];
}

/** Turns questions into keys, which hold the build folder's path only where it could change the answer. */
export class Addresses {
  private readonly drivers: Drivers;
  /** The language of each command that has been given a check. */
  private readonly languages = new Map<string, string>();
  private readonly known = new WeakMap<Check | Query, { readonly snapshot: Snapshot; readonly address: Address }>();
  private readonly settings = new WeakMap<Environment, string>();
  private readonly buildFolderPattern: RegExp;

  constructor(
    host: Host,
    store: CacheStore,
    private readonly folders: { readonly buildDir: string; readonly scratchDir: string },
    private readonly env: Environment,
  ) {
    const site = { cwd: folders.scratchDir, env, settings: this.settingsOf(env) };
    this.drivers = new Drivers(host, store, site, (text) => this.portable(text));
    const escaped = folders.buildDir.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    // The path begins a word or follows a flag, and is not the start of a longer name.
    this.buildFolderPattern = new RegExp(`(?<=^|[\\s"'<=,:]|(?:^|[\\s",])-[\\w-]+)${escaped}(?=$|[/"])`, 'g');
  }

  /** Throws a doubt for a question that the cache has no place for. */
  of(snapshot: Snapshot, question: Check | Query): Address {
    const known = this.known.get(question);
    if (known?.snapshot === snapshot) return known.address;
    const address = 'mode' in question ? this.ofCheck(snapshot, question) : this.ofQuery(snapshot, question);
    this.known.set(question, { snapshot, address });
    return address;
  }

  private ofCheck(snapshot: Snapshot, check: Check): Address {
    const { command, mode, args, code, suffix, file, syntax, isTrial } = check;
    const language = Object.hasOwn(LANGUAGE_OF_SUFFIX, suffix) ? LANGUAGE_OF_SUFFIX[suffix] : undefined;
    const words = [...command.slice(1), ...args];
    if (syntax !== undefined || language === undefined || !isTraceable(words)) throw new Doubt();
    if (SEES_ITS_PATH.test(code) || words.some((word) => SEES_ITS_PATH.test(word) || /__(?:DATE|TIME|has_)/.test(word)))
      throw new Doubt();
    const driver = this.drivers.find(snapshot, command, language, steeringArguments(args, links(check)));
    this.languages.set(JSON.stringify(command), language);
    const relocated = args.map((arg, index) => (isDefinition(args, index) ? arg : this.portable(arg)));
    const text = code.includes(this.folders.buildDir)
      ? code.replace(/^[ \t]*#[ \t]*include\b.*/gm, (line) => this.portable(line))
      : code;
    const page = [driver.id, this.settingsOf(this.env), mode, suffix, ...relocated];
    // A file system may forbid running programs.
    if (isTrial) page.push(`trial on ${snapshot.status(this.folders.buildDir)?.device}`);
    return this.address(page, [text, file && this.portable(file)], command, driver);
  }

  private ofQuery(snapshot: Snapshot, { argv, env }: Query): Address {
    const command = argv.slice(0, -1);
    const language = argv.at(-1) === '--version' ? this.languages.get(JSON.stringify(command)) : undefined;
    if (language === undefined) {
      const grounds = knownTool(snapshot, argv, env);
      const key = argv.map((word) => this.portable(word));
      return { ...this.address([argv[0], this.settingsOf(env)], key, []), grounds };
    }
    const driver = this.drivers.find(snapshot, command, language, []);
    return this.address([driver.id, this.settingsOf(env)], argv, command, driver);
  }

  private address(
    page: readonly (string | undefined)[],
    key: readonly (string | undefined)[],
    command: readonly string[],
    driver?: Driver,
  ): Address {
    const all = [...page, ...key, ...command].join('\n');
    return {
      page: digest(JSON.stringify(page)),
      key: digest(JSON.stringify(key)),
      isRelocated: all.includes(BUILD_FOLDER),
      isLiteral: all.includes(this.folders.buildDir),
      driver,
      grounds: (snapshot) => (driver ? [driver.ground(snapshot)] : []),
    };
  }

  private settingsOf(env: Environment): string {
    const known = this.settings.get(env);
    if (known !== undefined) return known;
    const names = Object.keys(env).filter((name) => VARIABLES.test(name) && env[name] !== undefined);
    const settings = names.sort().map((name) => `${name}=${env[name]}`);
    this.settings.set(env, settings.join('\0'));
    return settings.join('\0');
  }

  /** Takes the build folder's path out of a text. */
  portable(text: string): string {
    return text.includes(this.folders.buildDir) ? text.replace(this.buildFolderPattern, BUILD_FOLDER) : text;
  }

  /** Puts this build folder's path back. */
  local(text: string): string {
    return text.replaceAll(BUILD_FOLDER, () => this.folders.buildDir);
  }
}
