import { pointSpan, type Span } from '../diagnostics/diagnostic.js';

export const N = 0;
export const M = 1;
export const Y = 2;
/** `N`, `M` or `Y`. They are ordered, so `&&` is the minimum and `||` the maximum. */
export type Tristate = number;

export function letterOf(value: Tristate): string {
  return 'nmy'.charAt(value);
}

export type SymbolType = 'bool' | 'tristate' | 'string' | 'int' | 'hex';

export function isLogical(type: SymbolType | undefined): boolean {
  return type === 'bool' || type === 'tristate';
}

export type Relation = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Expression =
  | KconfigSymbol
  | { readonly kind: 'not'; readonly operand: Expression }
  | { readonly kind: '&&' | '||'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: Relation; readonly left: KconfigSymbol; readonly right: KconfigSymbol };

export interface Place {
  readonly file: string;
  readonly line: number;
}

export function spanOf({ file, line }: Place): Span {
  return pointSpan(file, line);
}

/** A `default`, `select`, `imply` or `range` line. It counts only while its entry's dependencies and its `if` hold. */
export interface Property extends Place {
  readonly kind: 'default' | 'select' | 'imply' | 'range';
  readonly entry: Entry;
  /** The default, the symbol that is selected or implied, or the lower bound. */
  readonly value: Expression;
  readonly upperBound: KconfigSymbol | undefined;
  readonly condition: Expression | undefined;
}

/** One statement of the menu tree, with its attributes. */
export class Entry implements Place {
  readonly children: Entry[] = [];
  readonly properties: Property[] = [];
  prompt: string | undefined = undefined;
  promptCondition: Expression | undefined = undefined;
  /** Its own `depends on` lines, or the condition of an `if`. Those of its parents apply too. */
  dependsOn: Expression | undefined = undefined;
  visibleIf: Expression | undefined = undefined;
  /** As written, with its indentation. */
  help = '';

  constructor(
    readonly id: number,
    readonly kind: 'config' | 'menuconfig' | 'choice' | 'menu' | 'comment' | 'if',
    readonly symbol: KconfigSymbol | undefined,
    readonly parent: Entry | undefined,
    readonly file: string,
    readonly line: number,
  ) {}
}

/** An option, a choice or a constant. A name that nothing defines has no type, and stands for its own text. */
export class KconfigSymbol {
  readonly kind = 'symbol';
  type: SymbolType | undefined = undefined;
  /** Its definitions. */
  readonly entries: Entry[] = [];
  /** The `select` and `imply` lines that name it. */
  readonly raisedBy: Property[] = [];
  /** The choice that it is a member of. */
  choice: KconfigSymbol | undefined = undefined;
  /** Only a choice has them. */
  members: KconfigSymbol[] | undefined = undefined;
  isOptional = false;
  /** The variable of its `option env`. Such a symbol is not saved. */
  variable: string | undefined = undefined;

  constructor(
    readonly id: number,
    /** That of a constant is its value. */
    public name: string,
    readonly isConstant: boolean,
  ) {}
}

/** All that a set of Kconfig files says. It holds no values: a `Configuration` does. */
export interface KconfigTree {
  /** Its prompt is the `mainmenu`. */
  readonly root: Entry;
  /** The names that are defined or used, without the prefix. */
  readonly symbols: ReadonlyMap<string, KconfigSymbol>;
  /** The options and choices, each after those that it depends on. */
  readonly order: readonly KconfigSymbol[];
  readonly modules: KconfigSymbol | undefined;
  /** What `m` stands for in a condition, where it is `n` without modules. */
  readonly conditionalM: KconfigSymbol;
  readonly symbolCount: number;
  readonly entryCount: number;
  readonly files: readonly string[];
  /** The folders in which a new file could change what a pattern or an optional `source` finds. */
  readonly searchedFolders: readonly string[];
  /** The variables of the environment that the files name, apart from those that only a command reads. */
  readonly environment: ReadonlyMap<string, string>;
}

/** Visits an entry's descendants in the order of the files. */
export function forEachEntry(parent: Entry, visit: (entry: Entry) => void): void {
  for (const entry of parent.children) {
    visit(entry);
    if (entry.children.length > 0) forEachEntry(entry, visit);
  }
}
