// What a program's behaviour rests on: its file, and for a script whatever that names.

import { dirname } from 'node:path';
import { Doubt, type Fact, type Snapshot } from './facts.js';

/** Anything larger is taken for a binary without reading it. */
const LARGEST_SCRIPT = 64 << 10;
const DEEPEST_SCRIPT = 3;
/** It is rewritten whenever a shared library is installed, and so stands for those that the programs load. */
const LOADER_CACHE = '/etc/ld.so.cache';
/** The shell sets these itself. */
const SHELL_VARIABLES = new Set(['_', 'PWD', 'OLDPWD', 'SHLVL']);

/** The text of a script; `undefined` for any other file. */
export function scriptText(snapshot: Snapshot, path: string): string | undefined {
  const status = snapshot.status(path);
  if (status?.kind !== 'file' || status.size > LARGEST_SCRIPT) return undefined;
  const bytes = snapshot.read(path);
  return bytes.includes(0) ? undefined : bytes.toString();
}

/** Collects the facts of programs. */
export class ProgramFacts {
  readonly facts: Set<Fact>;
  private readonly seen = new Set<string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly cwd: string,
  ) {
    this.facts = new Set([snapshot.observe(LOADER_CACHE)]);
  }

  /** A program that is looked up as a shell would. */
  addProgram(name: string, depth = 0): void {
    for (const fact of this.snapshot.lookup(name, this.cwd)) this.facts.add(fact);
    const path = this.snapshot.program(name, this.cwd);
    if (path !== undefined) this.addFile(path, depth);
  }

  addFile(path: string, depth = 0): void {
    if (this.seen.has(path)) return;
    this.seen.add(path);
    const { snapshot } = this;
    this.facts.add(snapshot.observe(path));
    const text = scriptText(snapshot, path);
    const isExecutable = ((snapshot.status(path)?.mode ?? 0) & 0o111) !== 0;
    // A file that a script names may be one that it sources.
    if (text === undefined || !(isExecutable || depth > 0)) return;
    if (depth > DEEPEST_SCRIPT) throw new Doubt();
    this.addScript(path, text, depth + 1);
  }

  /** Any word of a script may be a variable, a program or a file that it reads; only a file that it writes is not. */
  private addScript(path: string, text: string, depth: number): void {
    const { snapshot } = this;
    this.facts.add(snapshot.variable('PATH'));
    const code = text.replace(/^[ \t]*#(?!!).*/gm, '').replace(/>>?[ \t]*(?:"[^"\n]*"|'[^'\n]*'|[^\s;&|)]+)/g, '');
    for (const name of new Set(code.match(/\b[A-Z_][A-Z0-9_]+\b|(?<=\$\{?)[a-z]\w*/g))) {
      if (!SHELL_VARIABLES.has(name)) this.facts.add(snapshot.variable(name));
    }
    const expanded = code.replace(/\$\{?(\w+)\}?"?(?=\/)|~(?=\/)/g, (whole, name?: string) => {
      return snapshot.host.env[name ?? 'HOME'] ?? whole;
    });
    const homes = new Set([dirname(path), dirname(snapshot.host.realPath(path))]);
    for (const word of new Set(expanded.replace(/(?<=\s)-[A-Za-z](?=\/)/g, '').match(/[\w.+/-]+/g))) {
      if (/^\/(?:dev|proc|sys)\//.test(word) || word.startsWith('-')) continue;
      // `$(dirname "$0")/flags` leaves `/flags`.
      const beside = [...homes].map((home) => `${home}/${word.replace(/^\//, '')}`);
      if (word.startsWith('/')) for (const file of [word, ...beside]) this.addFile(file, depth);
      else {
        for (const file of beside.filter((name) => snapshot.isFile(name))) this.addFile(file, depth);
        if (snapshot.program(word, this.cwd) !== undefined) this.addProgram(word, depth);
      }
    }
  }
}
