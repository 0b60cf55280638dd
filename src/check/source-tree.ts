import { join } from 'node:path';
import type { Host } from '../host/host.js';
import { readText } from '../host/text.js';
import type { Program } from '../parser/ast.js';
import { parse, type ParseResult } from '../parser/parse.js';
import type { Findings } from './findings.js';
import { canBe, HOLE } from './shape.js';

export function startsProject({ statements: [first] }: Program): boolean {
  return first?.kind === 'call' && first.callee.name === 'project';
}

/** The build files of a project. Each is parsed once. */
export class SourceTree {
  private readonly parsed = new Map<string, ParseResult | undefined>();

  constructor(
    readonly host: Host,
    private readonly findings: Findings,
  ) {}

  has(folder: string): boolean {
    const path = join(folder, 'meson.build');
    return this.parsed.get(path) !== undefined || this.host.status(path)?.kind === 'file';
  }

  /** Those that were read, in the order in which they first were. */
  get files(): string[] {
    return [...this.parsed.keys()];
  }

  /** Reports the file's syntax errors. Gives `undefined` when it cannot be read. */
  load(path: string): Program | undefined {
    if (!this.parsed.get(path)) {
      const text = this.findings.catching(() => readText(this.host, path));
      this.parsed.set(path, text === undefined ? undefined : parse(text, path));
    }
    const result = this.parsed.get(path);
    for (const diagnostic of result?.diagnostics ?? []) this.findings.add(diagnostic);
    return result?.ast;
  }

  /** The folders that a name with holes may mean. One that holds a project of its own is not among them. */
  matching(from: string, pattern: string): string[] {
    let folders = [from];
    for (const part of pattern.split('/')) {
      const namesIn = (folder: string): string[] => {
        if (!part.includes(HOLE)) return [part];
        const names = this.host.status(folder)?.kind === 'directory' ? this.host.list(folder) : [];
        return names.filter((name) => !name.startsWith('.') && canBe(part, name));
      };
      folders = folders.flatMap((folder) => namesIn(folder).map((name) => join(folder, name)));
    }
    return folders.filter((folder) => this.has(folder) && !this.isProject(folder));
  }

  private isProject(folder: string): boolean {
    const path = join(folder, 'meson.build');
    const wasRead = this.parsed.has(path);
    const program = this.findings.muting(() => this.load(path));
    if (!program || !startsProject(program)) return false;
    if (!wasRead) this.parsed.delete(path);
    return true;
  }
}
