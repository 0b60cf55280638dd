import { basename, delimiter } from 'node:path';
import { joinPaths } from '../../host/paths.js';
import { Doubt, type Ground, type Snapshot } from './facts.js';
import { ProgramFacts } from './programs.js';

/** A temporary file of GCC's or Clang's, whose name is new each time. */
export const TEMPORARY_FILE = /[^\s"=]*\/(?:cc|[^\s"/]+-)[A-Za-z0-9]{6}\.(?:[os]|res|bc|ltrans\S*)(?![\w.])/g;

function wordsOf(line: string): string[] {
  const words = line.match(/"(?:[^"\\]|\\.)*"|\S+/g) ?? [];
  return words.map((word) => (word.startsWith('"') ? word.slice(1, -1).replace(/\\(.)/g, '$1') : word));
}

/**
 * What a compiler says that it would run to build a program (`-###`). That shows through wrappers, specs and
 * configuration files, names the programs and start files that the driver has found, and spells out `-march=native`.
 */
export class DriverPlan {
  readonly text: string;

  /** Gives `undefined` for what is not a plan of GCC's or Clang's. */
  static of(stderr: string): DriverPlan | undefined {
    return /^Target: /m.test(stderr) && /^ .*(?:\/cc1|"-cc1")/m.test(stderr) ? new DriverPlan(stderr) : undefined;
  }

  private constructor(stderr: string) {
    // Looking for the end of a name first is much faster than trying the pattern at every character.
    this.text = stderr.replace(/\S+/g, (word) =>
      /\.(?:[os]|res|bc)"?$/.test(word) ? word.replace(TEMPORARY_FILE, 'temporary') : word,
    );
  }

  get isGcc(): boolean {
    return this.text.includes('\nCOLLECT_GCC=');
  }

  /** The compiler proper comes first, and the linker last. */
  get commands(): string[][] {
    return (this.text.match(/^ (?!\(in-process\)).*/gm) ?? []).map(wordsOf);
  }

  /** The programs that may be the linker, in the order in which they are tried. */
  linkers(snapshot: Snapshot, cwd: string): string[] {
    const [program = '', ...args] = this.commands.at(-1) ?? [];
    if (basename(program) !== 'collect2') return [program];
    const choice = args.findLast((arg) => arg.startsWith('-fuse-ld='))?.slice('-fuse-ld='.length);
    const name = choice === undefined ? 'ld' : `ld.${choice}`;
    const target = /^Target: (.*)/m.exec(this.text)?.[1] ?? '';
    const own = ['real-ld', 'collect-ld', name].flatMap((file) => this.inOwnFolders(file, cwd));
    const found = own.findIndex((path) => snapshot.isFile(path));
    if (found >= 0) return own.slice(0, found + 1);
    // A cross compiler looks for the first of these, and a native one for the second.
    return [...own, `${target}-${name}`, name];
  }

  /** The command, the programs that it runs, and the files that it gives them. */
  ground(snapshot: Snapshot, command: readonly string[], cwd: string): Ground {
    const programs = new ProgramFacts(snapshot, cwd);
    const { commands } = this;
    // A later word may be the compiler, as in `env cc`.
    for (const word of command) if (!word.startsWith('-')) programs.addProgram(word);
    for (const [program = ''] of commands) programs.addProgram(program);
    for (const linker of this.linkers(snapshot, cwd)) programs.addProgram(linker);
    const settings = this.text.match(/(?<=^Reading specs from |^Configuration file: ).*/gm) ?? [];
    const named = commands.flat().flatMap((word) => /^(?:-[^=]*=)?(\/.*)/.exec(word)?.[1] ?? []);
    const driver = /^COLLECT_GCC=(.*)/m.exec(this.text)?.[1];
    if (driver !== undefined) programs.addProgram(driver);
    for (const path of [...this.inOwnFolders('lto1', cwd), ...settings, ...named]) {
      if (path !== '/dev/null' && path !== cwd) programs.addFile(joinPaths(cwd, path));
    }
    if (commands[0]?.some((word) => /^(?:-fplugin|-load$|-fmodules|-include-pch|@)/.test(word))) throw new Doubt();
    return [...programs.facts];
  }

  private inOwnFolders(name: string, cwd: string): string[] {
    const folders = /^COMPILER_PATH=(.*)/m.exec(this.text)?.[1]?.split(delimiter) ?? [];
    return [...new Set(folders)].map((folder) => joinPaths(cwd, folder, name));
  }
}
