import { dirname, isAbsolute, relative } from 'node:path';
import { assertDepth } from '../../diagnostics/depth.js';
import { BuildError, createDiagnostic, type Diagnostic, type Span } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Environment, Host } from '../../host/host.js';
import { readText } from '../../host/text.js';
import { ATTRIBUTES, type AttributeContext } from './attributes.js';
import { assignMembers } from './choices.js';
import { LineParser } from './line-parser.js';
import { lintDefinitions } from './lint.js';
import { dependencyOrder } from './loops.js';
import { Macros } from './macros.js';
import { Entry, spanOf, type KconfigSymbol, type KconfigTree } from '../model.js';
import { Scanner } from './scanner.js';
import { Shell } from './shell.js';
import { isPattern, SourceFinder } from './sources.js';
import { SymbolTable } from './symbol-table.js';

/** A file at the top of a tree. */
export interface RootFile {
  readonly name: string;
  /** Where the file, and each relative name in a `source` below it, is looked for, in order. */
  readonly folders: readonly string[];
}

export interface Listener {
  warn(warning: Diagnostic): void;
  /** Hears `$(info,…)`, and what commands write to their standard error. */
  print(text: string): void;
}

export interface TreeRequest {
  /** They are read one after the other, into one tree. */
  readonly roots: readonly RootFile[];
  /** The whole environment of macros and commands. */
  readonly env: Environment;
  /** Where commands run. */
  readonly cwd: string;
}

const SOURCE_KEYWORDS = ['source', 'rsource', 'osource', 'orsource'];
const STATEMENTS = ['config', 'menuconfig', 'choice', 'menu', 'comment', 'if', 'mainmenu', ...SOURCE_KEYWORDS];
const ENDINGS = ['endchoice', 'endmenu', 'endif'];
/** A file counts each time that it is sourced. */
export const MAX_SOURCED_FILES = 100_000;
const LONGEST_PATH = 4096;
/** Past it, a symbolic link may be giving one file ever new names. */
const USUAL_SOURCE_DEPTH = 16;
const BARE_VARIABLE = /\$(\w+)|\$\{(\w+)\}/g;

class TreeParser implements AttributeContext {
  private readonly table = new SymbolTable();
  private readonly root = new Entry(0, 'menu', undefined, undefined, '', 0);
  private readonly defined: KconfigSymbol[] = [];
  private readonly files = new Set<string>();
  private readonly finder: SourceFinder;
  private readonly shell: Shell;
  private readonly macros: Macros;
  /** The files that are being read, outermost first. Each stands at its `source` line. */
  private readonly open: Scanner[] = [];
  private folders: readonly string[] = [];
  private block = this.root;
  private depth = 0;
  private sourced = 0;
  private entryCount = 1;
  private modules: KconfigSymbol | undefined;

  constructor(
    private readonly host: Host,
    { env, cwd }: TreeRequest,
    private readonly listener: Listener,
  ) {
    this.finder = new SourceFinder(host);
    this.shell = new Shell(host, { cwd, env }, (text) => listener.print(text));
    this.macros = new Macros(env, this.shell, {
      fileName: () => this.open.at(-1)?.name ?? '',
      line: () => this.open.at(-1)?.line ?? 0,
      info: (text) => listener.print(text),
      warn: (text) => this.warn(text.trim()),
    });
  }

  parse(roots: readonly RootFile[]): KconfigTree {
    const { root, table, defined } = this;
    for (const { name, folders } of roots) {
      this.folders = folders;
      this.source(name, folders, false);
    }
    root.prompt = (root.prompt ?? 'Main menu').replace(
      BARE_VARIABLE,
      (whole, name = '') => this.olderVariable(name) ?? whole,
    );
    for (const symbol of defined) if (symbol.members) assignMembers(symbol);
    lintDefinitions(defined, (warning) => this.listener.warn(warning));
    const order = dependencyOrder(defined, table.count);
    this.shell.finish();
    table.collectAnswers();
    return {
      root,
      symbols: table.named,
      order,
      modules: this.modules,
      conditionalM: table.conditionalM,
      symbolCount: table.count,
      entryCount: this.entryCount,
      files: [...this.files],
      searchedFolders: [...this.finder.searchedFolders],
      environment: this.macros.usedEnvironment,
    };
  }

  warn(message: string): void {
    this.listener.warn(createDiagnostic('warning', message, { span: this.open.at(-1)?.span }));
  }

  setModules(symbol: KconfigSymbol): void {
    this.modules ??= symbol;
    if (this.modules !== symbol) throw new BuildError(`${this.modules.name} is the 'modules' symbol already`);
  }

  variable(name: string): KconfigSymbol | undefined {
    const value = this.macros.environmentValue(name);
    return value === undefined ? undefined : this.table.constant(value);
  }

  /** Before there were macros, `$NAME` stood for a symbol with `option env`. */
  private olderVariable(name: string): string | undefined {
    const variable = this.table.named.get(name)?.variable;
    return variable === undefined ? undefined : this.macros.environmentValue(variable);
  }

  private source(name: string, folders: readonly string[], isOptional: boolean): void {
    if (name.length > LONGEST_PATH) throw new BuildError('this is too long for the name of a file');
    const paths = this.finder.find(name, folders);
    if (paths.length === 0 && !isOptional) {
      const problem = isPattern(name) ? `no Kconfig file matches '${name}'` : `there is no Kconfig file '${name}'`;
      throw new BuildError(problem, { notes: isAbsolute(name) ? [] : [`looked in ${folders.join(' and ')}`] });
    }
    const isAsNamed = folders === this.folders && !isPattern(name);
    for (const path of paths) this.readFile(path, isAsNamed ? name : relative(this.folders.at(-1) ?? '/', path));
  }

  private readFile(path: string, name: string): void {
    if (this.files.has(path) || this.open.length > USUAL_SOURCE_DEPTH) this.assertNotOpen(path);
    assertDepth(this.open.length, "'source' lines");
    if (++this.sourced > MAX_SOURCED_FILES)
      throw new BuildError(`the tree sources more than ${MAX_SOURCED_FILES} files`);
    this.files.add(path);
    const scanner = new Scanner(path, name, readText(this.host, path) ?? '', this.macros);
    const line = new LineParser(scanner, this.table);
    const outer = this.block;
    this.open.push(scanner);
    try {
      for (let entry: Entry | undefined; scanner.nextStatement(); line.end())
        entry = this.statement(line, entry, outer);
    } catch (error) {
      throw error instanceof BuildError ? error.locate(scanner.span) : error;
    }
    this.open.pop();
    const { kind } = this.block;
    if (this.block !== outer)
      throw new BuildError(`this '${kind}' has no 'end${kind}' in its file`, { span: spanOf(this.block) });
  }

  private assertNotOpen(path: string): void {
    const real = this.host.realPath(path);
    const first = this.open.findIndex(({ file }) => this.host.realPath(file) === real);
    if (first < 0) return;
    const chain = this.open.slice(first);
    const notes = chain.map(({ name, file, line }, index) => ({
      message: `${name} sources ${(chain[index + 1] ?? chain[0])?.name}`,
      span: spanOf({ file, line }),
    }));
    throw new BuildError(`recursive source: '${chain[0]?.name}' sources itself`, { notes });
  }

  /** Reads one line, and gives the entry that the next line may add to. */
  private statement(line: LineParser, entry: Entry | undefined, outer: Entry): Entry | undefined {
    const { scanner } = line;
    if (scanner.token !== 'word') throw line.expected('a keyword');
    const word = scanner.text;
    const attribute = scanner.isExpanded ? undefined : ATTRIBUTES.get(word);
    if (attribute) {
      if (!entry || !attribute.of.includes(entry.kind)) {
        throw new BuildError(
          `'${word}' belongs to a ${attribute.of.join(' or ')} entry, and ${entry ? `this is a ${entry.kind}` : 'follows none'}`,
        );
      }
      scanner.next();
      attribute.read(line, entry, this);
      return entry;
    }
    const keyword = scanner.isExpanded ? '' : word;
    if (keyword === 'config' || keyword === 'menuconfig') {
      const number = scanner.line;
      scanner.next();
      return this.addEntry(keyword, line.name(), scanner.file, number);
    }
    const { span } = scanner;
    scanner.next();
    if (ENDINGS.includes(keyword)) return void this.closeBlock(keyword, outer, span);
    if (SOURCE_KEYWORDS.includes(keyword)) return void this.sourceStatement(keyword, line, span);
    if (STATEMENTS.includes(keyword)) return this.otherStatement(keyword, line, span);
    return void this.assignment(word, line, span);
  }

  private otherStatement(keyword: string, line: LineParser, { file, line: number }: Span): Entry | undefined {
    if (keyword === 'mainmenu') {
      const title = line.string('a title');
      this.root.prompt ??= title;
    } else if (keyword === 'if') {
      this.openBlock(this.addEntry(keyword, undefined, file, number)).dependsOn = line.condition();
    } else if (keyword === 'choice') {
      const { text } = line.scanner;
      return this.openBlock(this.addEntry(keyword, this.table.choice(line.accept('word') ? text : ''), file, number));
    } else if (keyword === 'menu' || keyword === 'comment') {
      const entry = this.addEntry(keyword, undefined, file, number);
      entry.prompt = line.string('a title').trimStart();
      return keyword === 'menu' ? this.openBlock(entry) : entry;
    }
    return undefined;
  }

  private assignment(name: string, { scanner }: LineParser, span: Span): void {
    const operator = scanner.token;
    if (operator === '=' || operator === ':=' || operator === '+=')
      return this.macros.assign(name, operator, scanner.restOfLine());
    const notes = didYouMean(name, [...STATEMENTS, ...ENDINGS, ...ATTRIBUTES.keys()]);
    throw new BuildError(`'${name}' is not a Kconfig keyword`, { span, notes });
  }

  private sourceStatement(keyword: string, line: LineParser, span: Span): void {
    const name = line.string('the name of a file').replace(BARE_VARIABLE, (whole, bare?: string, braced = '') => {
      return this.olderVariable(bare ?? braced) ?? this.macros.environmentValue(bare ?? braced) ?? whole;
    });
    line.end();
    try {
      this.source(name, keyword.endsWith('rsource') ? [dirname(span.file)] : this.folders, keyword.startsWith('o'));
    } catch (error) {
      throw error instanceof BuildError ? error.locate(span) : error;
    }
  }

  private addEntry(kind: Entry['kind'], symbol: KconfigSymbol | undefined, file: string, line: number): Entry {
    const entry = new Entry(this.entryCount++, kind, symbol, this.block, file, line);
    this.block.children.push(entry);
    if (symbol?.entries.push(entry) === 1) this.defined.push(symbol);
    return entry;
  }

  private openBlock(entry: Entry): Entry {
    assertDepth(++this.depth, 'blocks');
    return (this.block = entry);
  }

  private closeBlock(keyword: string, outer: Entry, span: Span): void {
    const { block } = this;
    if (block === outer || !block.parent)
      throw new BuildError(`this '${keyword}' has no '${keyword.slice(3)}' in its file`, { span });
    if (keyword !== `end${block.kind}`) {
      const notes = [{ message: `the '${block.kind}' that is open`, span: spanOf(block) }];
      throw new BuildError(`expected 'end${block.kind}', but found '${keyword}'`, { span, notes });
    }
    this.block = block.parent;
    this.depth--;
  }
}

/** Reads Kconfig files. An error in them, a dependency loop included, is thrown as a `BuildError`. */
export function parseTree(host: Host, request: TreeRequest, listener: Listener): KconfigTree {
  return new TreeParser(host, request, listener).parse(request.roots);
}
