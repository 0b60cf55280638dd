import { assertDepth } from '../../diagnostics/depth.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { joined } from '../expression.js';
import type { Expression, KconfigSymbol, Relation } from '../model.js';
import type { Scanner, Token } from './scanner.js';
import type { SymbolTable } from './symbol-table.js';

function isRelation(token: Token): token is Relation {
  return token === '=' || token === '!=' || token === '<' || token === '<=' || token === '>' || token === '>=';
}

/** Reads the parts that follow a line's keyword. Each method starts at the present token, and moves past what it reads. */
export class LineParser {
  private isCondition = false;
  private nesting = 0;

  constructor(
    readonly scanner: Scanner,
    private readonly table: SymbolTable,
  ) {}

  expected(what: string, ...notes: string[]): BuildError {
    const { token, text } = this.scanner;
    const descriptions: Partial<Record<Token, string>> = {
      word: `'${text}'`,
      string: `the string "${text}"`,
      answer: 'the y or n of a command',
      end: 'the end of the line',
    };
    return new BuildError(`expected ${what}, but found ${descriptions[token] ?? `'${token}'`}`, { notes });
  }

  accept(token: Token): boolean {
    if (this.scanner.token !== token) return false;
    this.scanner.next();
    return true;
  }

  acceptKeyword(word: string): boolean {
    return this.scanner.isKeyword(word) && this.accept('word');
  }

  keyword(word: string): void {
    if (!this.acceptKeyword(word)) throw this.expected(`'${word}'`);
  }

  end(): void {
    if (this.scanner.token !== 'end') throw this.expected('the end of the line');
  }

  string(what: string): string {
    const { text } = this.scanner;
    if (!this.accept('string')) throw this.expected(`${what} in quotes`);
    return text;
  }

  /** The name of an option. */
  name(): KconfigSymbol {
    const { scanner } = this;
    const symbol = scanner.token === 'word' ? this.table.word(scanner.text) : undefined;
    if (!symbol || symbol.isConstant) throw this.expected('the name of a symbol');
    scanner.next();
    return symbol;
  }

  operand(): KconfigSymbol {
    const { scanner, table } = this;
    let symbol: KconfigSymbol;
    if (scanner.token === 'word' && !scanner.isKeyword('if')) symbol = table.word(scanner.text);
    else if (scanner.token === 'string') symbol = table.constant(scanner.text);
    else if (scanner.token === 'answer' && scanner.answer) symbol = table.answer(scanner.answer, scanner.span);
    else throw this.expected('a symbol or a value');
    scanner.next();
    return symbol;
  }

  value(): Expression {
    this.isCondition = false;
    return this.alternatives();
  }

  condition(): Expression {
    this.isCondition = true;
    return this.alternatives();
  }

  /** The `if` that may close a line. */
  optionalCondition(): Expression | undefined {
    return this.acceptKeyword('if') ? this.condition() : undefined;
  }

  private alternatives(): Expression {
    const terms = [this.conjunction()];
    while (this.accept('||')) terms.push(this.conjunction());
    return joined('||', terms);
  }

  private conjunction(): Expression {
    const terms = [this.term()];
    while (this.accept('&&')) terms.push(this.term());
    return joined('&&', terms);
  }

  private term(): Expression {
    if (this.scanner.token === '!' || this.scanner.token === '(') return this.nested();
    const left = this.operand();
    const kind = this.scanner.token;
    if (!isRelation(kind))
      return this.isCondition && left.isConstant && left.name === 'm' ? this.table.conditionalM : left;
    this.scanner.next();
    if (kind === '=' && this.scanner.token === '=') throw this.expected('a symbol or a value', "compare with one '='");
    return { kind, left, right: this.operand() };
  }

  private nested(): Expression {
    assertDepth(++this.nesting, 'expressions');
    let inner: Expression;
    if (this.accept('!')) inner = { kind: 'not', operand: this.term() };
    else {
      this.scanner.next();
      inner = this.alternatives();
      if (!this.accept(')')) throw this.expected("')'");
    }
    this.nesting--;
    return inner;
  }
}
