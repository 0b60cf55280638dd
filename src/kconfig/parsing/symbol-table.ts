import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { KconfigSymbol } from '../model.js';
import type { ShellOutput } from './shell.js';

/** Makes the symbols of one tree, and numbers them. */
export class SymbolTable {
  readonly named = new Map<string, KconfigSymbol>();
  count = 0;
  readonly conditionalM = this.letter('m');
  private readonly letters = new Map(['n', 'm', 'y'].map((name) => [name, this.letter(name)]));
  private readonly choices = new Map<string, KconfigSymbol>();
  private readonly awaited: { symbol: KconfigSymbol; output: ShellOutput; span: Span }[] = [];

  /** What an unquoted word stands for. */
  word(name: string): KconfigSymbol {
    let symbol = this.named.get(name) ?? this.letters.get(name);
    if (!symbol) this.named.set(name, (symbol = new KconfigSymbol(this.count++, name, false)));
    return symbol;
  }

  constant(text: string): KconfigSymbol {
    return this.letters.get(text) ?? new KconfigSymbol(this.count++, text, true);
  }

  /** Choices have their own names, and those with the same name are one. */
  choice(name: string): KconfigSymbol {
    const choice = this.choices.get(name) ?? new KconfigSymbol(this.count++, name, false);
    choice.members ??= [];
    if (name !== '') this.choices.set(name, choice);
    return choice;
  }

  /** A constant that is `y` or `n` once `collectAnswers()` has run. */
  answer(output: ShellOutput, span: Span): KconfigSymbol {
    const symbol = this.letter('n');
    this.awaited.push({ symbol, output, span });
    return symbol;
  }

  collectAnswers(): void {
    for (const { symbol, output, span } of this.awaited) {
      symbol.name = output.wait();
      if (symbol.name === 'y' || symbol.name === 'n') continue;
      throw new BuildError(`this command should print y or n, but printed '${symbol.name}'`, {
        span,
        notes: [`the command: ${output.command}`],
      });
    }
  }

  private letter(name: string): KconfigSymbol {
    const symbol = new KconfigSymbol(this.count++, name, true);
    symbol.type = 'tristate';
    return symbol;
  }
}
